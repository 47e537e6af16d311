// Inside a packaged Electron, commander expects no script among the arguments, unless this is set.
process.defaultApp = true;
module.require('./app.asar/dist/cli.cjs');
