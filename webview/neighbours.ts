// Where an arrow key leads, among things on a plane.

export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] } as const;

/** How much worse a step aside is than a step ahead. */
const ASIDE_COST = 2;

/** A frame counts as its corner, since its middle is often that of a shape inside. */
function pointOf(mark: Element): [number, number] {
  const { x, y, width, height } = mark.getBoundingClientRect();
  return mark.classList.contains('frame') ? [x, y] : [x + width / 2, y + height / 2];
}

export function neighbourOf<Mark extends Element>(
  from: Mark,
  marks: readonly Mark[],
  [right, down]: readonly [number, number],
): Mark | undefined {
  const [fromX, fromY] = pointOf(from);
  let best: { mark?: Mark; cost: number } = { cost: Infinity };
  for (const mark of marks) {
    const [x, y] = pointOf(mark);
    const ahead = (x - fromX) * right + (y - fromY) * down;
    const cost = ahead + ASIDE_COST * Math.abs((x - fromX) * down + (y - fromY) * right);
    if (ahead > 0.5 && cost < best.cost) best = { mark, cost };
  }
  return best.mark;
}
