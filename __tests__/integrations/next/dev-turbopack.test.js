const { matrix } = require('../../support/next-matrix');
const { describeDev } = require('./dev');

describeDev('turbopack', matrix([{}, { compiler: 'swc' }], [{ reactCompiler: true }]));
