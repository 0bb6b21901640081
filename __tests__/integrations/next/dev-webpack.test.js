const { describeDev } = require('./dev');

describeDev('webpack', [{ compiler: 'swc' }, { reactCompiler: true }]);
