/* The same two problems as in kernel-problems.ts, on Debian's BuDDy. Prints the count and the milliseconds taken. */
#include <bdd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Replaces a held diagram by its combination with another. */
static void update(BDD *held, BDD other, int operation) {
  bdd_addref(other);
  BDD result = bdd_addref(bdd_apply(*held, other, operation));
  bdd_delref(other);
  bdd_delref(*held);
  *held = result;
}

static int attacks(int size, int a, int b) {
  int down = a / size - b / size, across = a % size - b % size;
  return a != b && (down == 0 || across == 0 || abs(down) == abs(across));
}

static double queens(int size) {
  bdd_setvarnum(size * size);
  BDD board = bddtrue;
  for (int row = 0; row < size; row++) {
    BDD some = bddfalse;
    for (int column = 0; column < size; column++) update(&some, bdd_ithvar(row * size + column), bddop_or);
    update(&board, bdd_delref(some), bddop_and);
  }
  for (int cell = 0; cell < size * size; cell++) {
    BDD safe = bddtrue;
    for (int other = 0; other < size * size; other++)
      if (attacks(size, cell, other)) update(&safe, bdd_nithvar(other), bddop_and);
    update(&safe, bdd_nithvar(cell), bddop_or);
    update(&board, bdd_delref(safe), bddop_and);
  }
  return bdd_satcount(board);
}

static double pipeline(int size) {
  bdd_setvarnum(2 * size);
  BDD steps = bddfalse, cube = bddtrue, reached = bddtrue;
  bddPair *shift = bdd_newpair();
  for (int gap = 0; gap <= size; gap++) {
    BDD move = bddtrue;
    for (int cell = size - 1; cell >= 0; cell--) {
      int operation = cell == gap - 1 ? bddop_diff : cell == gap ? bddop_less : bddop_biimp;
      update(&move, bdd_apply(bdd_ithvar(2 * cell), bdd_ithvar(2 * cell + 1), operation), bddop_and);
    }
    update(&steps, bdd_delref(move), bddop_or);
  }
  for (int cell = size - 1; cell >= 0; cell--) {
    update(&cube, bdd_ithvar(2 * cell), bddop_and);
    update(&reached, bdd_nithvar(2 * cell), bddop_and);
    bdd_setpair(shift, 2 * cell + 1, 2 * cell);
  }
  for (BDD before = bddfalse; before != reached;) {
    before = reached;
    BDD image = bdd_addref(bdd_appex(reached, steps, bddop_and, cube));
    update(&reached, bdd_replace(image, shift), bddop_or);
    bdd_delref(image);
  }
  return bdd_satcountset(reached, cube);
}

/* Arguments: the problem, its size, and the first size of the node table. */
int main(int count, char **arguments) {
  if (count != 4) return 2;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  int nodes = atoi(arguments[3]);
  bdd_init(nodes, nodes / 4);
  bdd_setcacheratio(4);
  bdd_setmaxincrease(1 << 24);
  bdd_gbc_hook(NULL);
  double solutions = (strcmp(arguments[1], "queens") == 0 ? queens : pipeline)(atoi(arguments[2]));
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%.0f %f\n", solutions, (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
  return 0;
}
