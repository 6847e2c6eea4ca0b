const { readdirSync } = require('node:fs');
const path = require('node:path');
const { default: Mocha = require('mocha') } = require('mocha');

exports.run = async () => {
  const mocha = new Mocha({ ui: 'bdd', timeout: 60_000, color: false, failZero: true });
  for (const name of readdirSync(__dirname)) if (name.endsWith('.test.cjs')) mocha.addFile(path.join(__dirname, name));
  const failures = await new Promise(resolve => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} editor tests failed.`);
};
