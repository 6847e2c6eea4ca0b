import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { counterStrategy } from '../../../server/src/gr1/analysis/strategy/counter-strategy.js';
import { writeCounterStrategy } from '../../../server/src/gr1/writing/counter-strategy.js';
import { dotLabel } from '../../../server/src/core/dot.js';
import { readAiger } from '../strategy/aiger-reader.js';
import { gameOf, synthesize } from '../strategy/games.js';

const LAMP = 'spec Lamp env boolean press; sys {OFF, ON} lamp; gar alw lamp = ON <-> press;';

const written = (body, format) =>
  writeCounterStrategy(counterStrategy(gameOf(`spec Lost ${body}`).game, new Budget()), format);

test('a controller as JSON', () => {
  const { content, figures } = synthesize(gameOf(LAMP).game, 'json');
  expect(figures).toEqual({ states: 2, transitions: 6 });
  expect(content).toMatchInlineSnapshot(`
    "{
      "format": 1,
      "kind": "controller",
      "name": "Lamp",
      "variables": [
        {"name":"press","role":"input","type":"boolean"},
        {"name":"lamp","role":"output","type":"enumeration","members":["OFF","ON"]}
      ],
      "goals": [[]],
      "first": [0,1],
      "states": [
        {"inputs":{"press":false},"outputs":{"lamp":"OFF"},"internal":{},"goal":0,"successors":[0,1]},
        {"inputs":{"press":true},"outputs":{"lamp":"ON"},"internal":{},"goal":0,"successors":[0,1]}
      ]
    }
    "
  `);
});

test('a controller as DOT', () => {
  expect(synthesize(gameOf(LAMP).game, 'dot').content).toMatchInlineSnapshot(`
    "digraph "Lamp" {
      node [shape=box, style=rounded];
      start [shape=point];
      s0 [label="lamp = OFF"];
      s1 [label="lamp = ON"];
      start -> s0 [label="!press"];
      start -> s1 [label="press"];
      s0 -> s0 [label="!press"];
      s0 -> s1 [label="press"];
      s1 -> s0 [label="!press"];
      s1 -> s1 [label="press"];
    }
    "
  `);
});

test('a label is text, whatever it holds', () => {
  expect(dotLabel('say "a" \\N', '', 'a &lt; b')).toBe('"say \\"a\\" \\\\N\\na &amp;lt; b"');
});

test('a circuit names its ports, hides generated variables and explains its codes', () => {
  const { game } = gameOf(`${LAMP} sys Int(3..5) level; gar alw level = 5 <-> PREV(press);`);
  const { content, figures } = synthesize(game, 'aag');
  const { names, comment, latches, gates } = readAiger(content);
  expect([names.i, names.o]).toEqual([['press'], ['lamp@0', 'level@0', 'level@1']]);
  expect(names.l).toContain('last:press');
  expect(comment).toContain('lamp: 0 is OFF, 1 is ON\nlevel: the code plus 3, at most 5\n');
  expect(figures).toEqual({ latches: latches.length, gates: gates.length });
});

const CLASH = `env boolean[2] r; env boolean unread; sys boolean[2] g;
  gar prompt{Int(0..1) i}: G r[i] -> next(g[i]); gar apart: alw !(g[0] & g[1]);`;

test('the story of a system that gets stuck', () => {
  expect(written(CLASH, 'text')).toMatchInlineSnapshot(`
    "The environment can leave the system with no legal move.
    1. The environment starts with r[0..1]. The system has a choice.
    2. The inputs stay. The system has no legal move, because of 'prompt[0]', 'prompt[1]' and 'apart'."
  `);
});

test('the story of a starved guarantee', () => {
  const body = `env boolean a; env boolean b; sys boolean x; asm alw !(a & b); asm GF a; asm GF b;
    gar quiet: alw a | b | PREV(a) -> !x; gar often: GF x;`;
  expect(written(body, 'text')).toMatchInlineSnapshot(`
    "The environment can starve 'often': from some step on its goal never holds.
    1. The environment starts with !a and b. The system must answer !x.
    2. The environment changes to a and !b. The system must answer as before.
    3. The environment changes to !a and b. The system must answer as before.
    4. The environment changes to a and !b. The system must answer as before.
    Steps 3 to 4 repeat for ever."
  `);
});

test('the story follows one answer where the environment reacts to it', () => {
  expect(written('env boolean coin; sys boolean guess; gar right: G guess <-> next(coin);', 'text'))
    .toMatchInlineSnapshot(`
    "The environment can leave the system with no legal move.
    1. The environment starts with !coin. The system has a choice; say it picks !guess.
    2. The environment changes to coin. The system has no legal move, because of 'right'."
  `);
});

test('the story blames a counter that overflows', () => {
  const body = 'env boolean a; counter c(0..1) { c = 0; inc: a; } gar GF c >= 0 | a;';
  expect(written(body, 'text')).toMatch(/must answer c = 1\.\n.*no legal move, because of a monitor or a counter\.$/);
});

test('a long story says that it is cut, and so do the other formats', () => {
  const body = 'sys Int(0..599) x; gar x = 0; gar rises: G next(x) = x + 1;';
  expect(written(body, 'text')).toMatch(/no legal move\.\n1\. The system must answer x = 0\.\n[^]*The rest is cut\.$/);
  expect(written(body, 'dot')).toContain('[label="cut", style=dashed]');
  expect(JSON.parse(written(body, 'json'))).toMatchObject({ format: 1, kind: 'counter-strategy', isCut: true });
});

test('a counter-strategy as DOT', () => {
  expect(written(CLASH, 'dot')).toMatchInlineSnapshot(`
    "digraph "Lost" {
      node [shape=box, style=rounded];
      start [shape=point];
      start -> first;
      first [label="r[0..1]"];
      first -> s0 [label="!g[0..1]"];
      first -> s1 [label="!g[0], g[1]"];
      first -> s2 [label="g[0], !g[1]"];
      s0 [label="r[0..1]\\nno legal answer\\nprompt[0], prompt[1], apart", color=red];
      s1 [label="r[0..1]\\nno legal answer\\nprompt[0], prompt[1], apart", color=red];
      s2 [label="r[0..1]\\nno legal answer\\nprompt[0], prompt[1], apart", color=red];
    }
    "
  `);
});
