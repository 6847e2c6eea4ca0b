// Models in which random testing found less symmetry than there is.
import { expect, test } from 'vitest';
import { analyze, withBuiltin } from '../../support/models.js';

const CLIENT = `TYPE Data = int(0,2);
MODULE Client<id> {
  in: get;
  out: put;
  var: Bool sent := 0;
  !sent -[{put} & #put == id]-> sent := 1;
  sent -[{get}]-> sent := 0;
}`;
const orderOf = text => Number(analyze(withBuiltin(`${CLIENT}\n${text}`)).order);

test('a ring rotates though each link carries another id', () => {
  expect(orderOf('CIRCUIT main { for (i = 0; i < 3; i++) c[i] = new Client<i>(link[i]; link[(i + 1) % 3]); }')).toBe(3);
});

test('the empty slots of a queue with a length hold no ids', () => {
  expect(
    orderOf(`MODULE Queue {
      in: put;
      out: take;
      var: int(0,2) size := 0;
      var: Data item[2] := 0;
      size < 2 -[{put}]-> size := size + 1 & item[size] := #put;
      size > 0 -[{take} & #take == item[0]]-> size := size - 1 & item[0] := item[1] & item[1] := 0;
    }
    CIRCUIT main {
      back = ROUTE_NODE;
      new Queue(sent; back);
      for (i = 0; i < 3; i++) c[i] = new Client<i>(back; sent);
    }`),
  ).toBe(6);
});

test('nested circuits with arrays of ports change places', () => {
  expect(
    orderOf(`MODULE Server {
      in: get[3];
      out: put;
      var: int(-1,2) owner := -1;
      choose k in 0..2: owner == -1 -[{get[k]}]-> owner := #get[k];
      -[{put} & #put == owner]-> owner := -1;
    }
    CIRCUIT Rack {
      back = ROUTE_NODE;
      new Server(sent[0], sent[1], sent[2]; back);
      for (i = 0; i < 3; i++) c[i] = new Client<i>(back; sent[i]);
    }
    CIRCUIT main { first = new Rack; second = new Rack; }`),
  ).toBe(2 * 6 * 6);
});

test('a tag is not taken to leave its id unused because each link has one sender', () => {
  const ring = `TYPE Data = struct {enum{ask, done}: op; int(0,2): who;};
    MODULE Station<id> {
      in: get;
      out: put;
      var: Bool sent := 0;
      !sent -[{put} & #put.op == ask & #put.who == id]-> sent := 1;
      sent -[{get} & #get.op == ask]-> sent := 0;
    }
    CIRCUIT main { for (i = 0; i < 3; i++) s[i] = new Station<i>(link[i]; link[(i + 1) % 3]); }`;
  expect(analyze(ring).order).toBe('3');
});

test('indices that no rule reads do not hold nested circuits still', () => {
  expect(
    orderOf(`MODULE Server { in: get; var: Bool seen[2][2] := 0; -[{get}]->; }
    CIRCUIT Rack { new Server(sent; ); for (i = 0; i < 2; i++) c[i] = new Client<i>(back[i]; sent); }
    CIRCUIT main { first = new Rack; second = new Rack; }`),
  ).toBe(2 * 2 * 2);
});
