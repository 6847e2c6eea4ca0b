// Protocols with ids, for the tests of what the editor shows of them.
import { expect } from 'vitest';
import { example } from './models.js';

export const bus = size => example('bus.rsl').replace('N = 8', `N = ${size}`);

export function edited(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, to);
}

/** Every peer has a buffer to every other, so the group is no pool. */
export const mesh = size => `#include "builtin"
CONST N = ${size};
TYPE Data = enum{ping};
MODULE Peer<me> {
  in: from[N]; out: to[N];
  var: int(-1, N - 1) asked := -1;
  choose j in 0..N - 1: asked == -1 & j != me -[{to[j]}]-> asked := j;
  choose j in 0..N - 1: asked == j -[{from[j]}]-> asked := -1;
}
CIRCUIT main {
  for (i = 0; i < N; i++) peer[i] = new Peer<i>;
  for (i = 0; i < N; i++) for (j = 0; j < N; j++) wire[i][j] = new FIFO1(peer[i].to[j]; peer[j].from[i]);
}`;

/** Two kinds of id in one datum. */
export const office = `TYPE Data = struct{ int(0, 2) sender; int(0, 1) target; };
MODULE User<me> {
  out: send;
  var: Bool sent := false;
  !sent -[{send} & #send.sender == me]-> sent := true;
  sent -[epsilon]-> sent := false;
}
MODULE Printer<number> {
  in: job;
  var: int(-1, 2) serving := -1;
  serving == -1 -[{job} & #job.target == number]-> serving := #job.sender;
  serving != -1 -[epsilon]-> serving := -1;
}
CIRCUIT main {
  queue = ROUTE_NODE;
  for (i = 0; i < 3; i++) user[i] = new User<i>(; queue);
  for (i = 0; i < 2; i++) printer[i] = new Printer<i>(queue;);
}`;

/** Each copy may point at another. */
export const followers = size => `CONST N = ${size};
TYPE Data = int(0, N - 1);
MODULE Follower<me> {
  in: hear; out: call;
  var: int(-1, N - 1) leader := -1;
  leader == -1 -[{call} & #call == me]->;
  leader == -1 -[{hear} & #hear != me]-> leader := #hear;
  leader != -1 -[epsilon]-> leader := -1;
}
CIRCUIT main { air = ROUTE_NODE; for (i = 0; i < N; i++) follower[i] = new Follower<i>(air; air); }`;

/** Only its steps are symmetric, since the turn starts with one worker. */
export const rota = (next = '(i + 1) % N') => `CONST N = 4;
TYPE Data = enum{job};
MODULE Rota {
  out: to[N];
  var: int(0, N - 1) turn := 0;
  choose i in 0..N - 1: turn == i -[{to[i]}]-> turn := ${next};
}
MODULE Cook {
  in: order;
  var: int(0, 2) left := 0;
  left == 0 -[{order}]-> left := 2;
  left > 0 -[epsilon]-> left := left - 1;
}
CIRCUIT main { rota = new Rota; for (i = 0; i < N; i++) cook[i] = new Cook(rota.to[i];); }`;
