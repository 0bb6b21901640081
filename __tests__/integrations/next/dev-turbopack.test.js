const { describeDev } = require('./dev');

describeDev('turbopack', [{}, { compiler: 'swc' }, { reactCompiler: true }]);
