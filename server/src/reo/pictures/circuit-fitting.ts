// Decides what to fold, close and cut, so that a circuit can be read.
import type { Budget } from '../../core/budget.js';
import { MOST_MARKS, type PictureRequest } from '../../core/picture.js';
import { formatCount } from '../../core/wording.js';
import { placementName, type Netlist, type Placement } from '../analysis/circuit/netlist.js';
import type { Groups } from '../analysis/symmetry/detect.js';
import { cutScene } from './circuit-cut.js';
import { foldingOf, noFolding, type Folding } from './circuit-folding.js';
import { commonName } from './circuit-names.js';
import { pathTo, regionsOf } from './circuit-regions.js';
import { markCount, type Scene } from './circuit-scene.js';
import { sceneOf } from './circuit-staging.js';

/** With more marks than this, a circuit is folded and its sub-circuits stay closed, unless the user says otherwise. */
const EASY_MARKS = 64;
const MARKS_BEFORE_A_CUT = 80;
const TOO_MANY = `more than ${formatCount(MOST_MARKS)} shapes and links`;

export interface Fitted {
  readonly folding: Folding;
  readonly scene: Scene;
  /** Missing if there is nothing to fold. */
  readonly isFolded?: boolean;
  readonly notes: readonly string[];
}

interface Opened extends Fitted {
  /** Whether a sub-circuit is closed for want of room. */
  readonly isCramped: boolean;
}

/** A cut keeps what is near the vertices in `odd`. */
export function fit(symmetry: Groups, request: PictureRequest, odd: readonly number[], budget: Budget): Fitted {
  const { netlist } = symmetry;
  const folding = foldingOf(symmetry);
  const unfolded = (): Opened => open(netlist, noFolding(netlist), request, budget);
  if (folding.members.size === folding.standIn.length) return withinLimit(unfolded(), netlist, odd);
  const notes: string[] = [];
  if (!request.isFolded) {
    const whole = unfolded();
    const marks = markCount(whole.scene);
    const isAsked = request.isFolded === false;
    if (isAsked ? marks <= MOST_MARKS : marks <= EASY_MARKS && !whole.isCramped) return { ...whole, isFolded: false };
    if (isAsked) notes.push(`Folded, because the whole circuit has ${TOO_MANY}.`);
  }
  if (folding.hasRing)
    notes.push(
      'Copies that are wired to one another, as in a ring or a mesh, are folded by orbit: a link to a neighbour is drawn to the same copy.',
    );
  if (folding.glue.size > 0)
    notes.push(
      'The glue is not symmetric, but is proved to treat the copies alike. Unfold the circuit to see inside it.',
    );
  const folded = open(netlist, folding, request, budget);
  return withinLimit({ ...folded, isFolded: true, notes: [...notes, ...folded.notes] }, netlist, odd);
}

/** Opens sub-circuits a level at a time while there is room. */
function open(netlist: Netlist, folding: Folding, request: PictureRequest, budget: Budget): Opened {
  const regions = regionsOf(netlist, folding);
  const notes: string[] = [];
  if (regions.torn.length > 0)
    notes.push(`No box is drawn for ${commonName(regions.torn.map(placementName))}: the folding cuts across it.`);
  // The name of a circuit around one instance says more than that instance does.
  const isWorthOpening = ({ instanceCount }: Placement): boolean => request.opensAll === true || instanceCount > 1;
  let choices = new Map(Object.entries(request.opened ?? {}));
  const sceneTo = (depth: number): Scene => {
    budget.checkCancelled();
    return sceneOf(
      netlist,
      folding,
      regions,
      placement =>
        (choices.size > 0 ? choices.get(placementName(placement)) : undefined) ??
        (isWorthOpening(placement) && pathTo(placement).length <= depth),
    );
  };
  const canOpen = ({ spots }: Scene): boolean =>
    spots.some(
      spot =>
        spot.kind === 'closed' &&
        isWorthOpening(spot.region.placement!) &&
        !choices.has(placementName(spot.region.placement!)),
    );
  let scene = sceneTo(0);
  if (markCount(scene) > MOST_MARKS && [...choices.values()].includes(true)) {
    choices = new Map([...choices].filter(([, isOpen]) => !isOpen));
    scene = sceneTo(0);
    notes.push(`The sub-circuits that you opened are closed, because they would make ${TOO_MANY}.`);
  }
  for (let depth = 1; canOpen(scene); depth++) {
    const deeper = sceneTo(depth);
    if (
      markCount(deeper) > (request.opensAll ? MOST_MARKS : Math.max(EASY_MARKS, Math.min(markCount(scene), MOST_MARKS)))
    ) {
      notes.push(
        request.opensAll
          ? `Some sub-circuits stay closed, because they would make ${TOO_MANY}.`
          : 'Some sub-circuits are closed, to keep the picture small.',
      );
      return { folding, scene, notes, isCramped: true };
    }
    scene = deeper;
  }
  return { folding, scene, notes, isCramped: false };
}

function withinLimit(fitted: Fitted, { instances, ends }: Netlist, odd: readonly number[]): Fitted {
  const { scene, notes } = fitted;
  if (markCount(scene) <= MOST_MARKS) return fitted;
  const starts = [...odd, ...ends.map(({ node }) => instances.length + node)]
    .map(vertex => scene.showing(vertex))
    .map(item => ('from' in item ? item.from : item));
  return {
    ...fitted,
    scene: cutScene(scene, starts, MARKS_BEFORE_A_CUT),
    notes: [...notes, `Only a part is drawn, because the circuit has ${TOO_MANY}.`],
  };
}
