const assert = require('node:assert/strict');
const { subscribe, unsubscribe } = require('node:diagnostics_channel');
const { eventually, execute, lensesOf, open } = require('./support.cjs');

const poolOf = size =>
  `#include "builtin"\nCIRCUIT main { for (i = 0; i < ${size}; i = i + 1) { slot[i] = new FIFO1(source[0]; sink[0]); } }\n`;

describe("The language server's process", () => {
  const children = [];
  const collect = ({ process }) => children.push(process);
  const servers = () => children.filter(({ spawnargs }) => spawnargs.some(word => word.endsWith('server.cjs')));
  const isAlive = ({ exitCode, signalCode }) => exitCode === null && signalCode === null;

  async function assertAnswers(size) {
    const document = await open(`restarted${size}.rsl`, poolOf(size));
    await eventually(
      () => lensesOf(document),
      lenses => lenses.some(({ title }) => title.startsWith(`${size} interchangeable`)),
    );
    assert.deepEqual(servers().filter(isAlive), servers().slice(-1));
  }

  before(async () => {
    await open('restarted.rsl', poolOf(2));
    subscribe('child_process', collect);
  });
  after(() => unsubscribe('child_process', collect));

  it('is replaced on request', async () => {
    await execute('symlens.restart');
    await assertAnswers(3);
    assert.equal(servers().length, 1);
  });

  it('is ended by a restart if it hangs', async () => {
    servers().at(-1).kill('SIGSTOP');
    await execute('symlens.restart');
    await assertAnswers(4);
    assert.equal(servers().length, 2);
  });

  it('comes back when it has been killed', async () => {
    servers().at(-1).kill('SIGKILL');
    await assertAnswers(5);
    assert.equal(servers().length, 3);
  });
});
