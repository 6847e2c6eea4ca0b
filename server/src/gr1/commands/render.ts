import { attempt, type Budget } from '../../core/budget.js';
import type { Option, Picture } from '../../core/picture.js';
import { verdictInWords } from '../advice/group-words.js';
import { namesOf } from '../advice/naming.js';
import type { Core } from '../analysis/diagnosis/core.js';
import { Game } from '../analysis/game.js';
import { controllerPrefix } from '../analysis/strategy/controller-prefix.js';
import { ControllerSteps } from '../analysis/strategy/controller-steps.js';
import { CounterSteps } from '../analysis/strategy/counter-steps.js';
import { listCounterStrategy } from '../analysis/strategy/counter-strategy.js';
import { explicitController } from '../analysis/strategy/explicit-controller.js';
import { losingLayers } from '../analysis/strategy/losing-layers.js';
import type { Drawn } from '../pictures/drawn.js';
import { controllerListing, counterListing, prefixListing, type Listing } from '../pictures/listing.js';
import { drawMachine } from '../pictures/machine.js';
import { controllerOpponent, counterOpponent } from '../pictures/opponents.js';
import { drawOrbits } from '../pictures/orbits.js';
import { PLAY, playAgainst, type Play } from '../pictures/play.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

const ORBITS: Option = { id: 'orbits', label: 'Orbits' };
const MACHINE: Option = { id: 'machine', label: 'Machine' };

/** For each thing that only adds to the orbits, so that they follow the typing. */
const WORK_FOR_AN_EXTRA = 2_000_000;
/** The rest is kept for the figure. */
const SHARE_FOR_THE_STRATEGY = 0.8;

type Strategy = ControllerSteps | CounterSteps;

export function render(run: CommandRun): void {
  if (run.session) run.result = { picture: new Rendering(run, run.session).picture() };
}

class Rendering {
  private readonly notes: string[] = [];

  constructor(
    private readonly run: CommandRun,
    private readonly session: Session,
  ) {}

  picture(): Picture {
    const { view: wanted, walk: request, isFolded } = this.run.options.picture ?? {};
    const view = wanted === MACHINE.id ? MACHINE.id : ORBITS.id;
    const wantsPlay = request?.id === PLAY.id;
    // The play comes before the work of a view, which may reorder the variables and so change what a strategy picks.
    const strategy =
      wantsPlay || view === MACHINE.id ? this.step('the strategy', () => this.strategy(), true) : undefined;
    const play =
      strategy && wantsPlay ? this.step('the play', () => this.play(strategy, request.choices), true) : undefined;
    const drawn =
      view === ORBITS.id
        ? this.orbits(isFolded)
        : strategy && this.step('the machine', () => this.machine(strategy), true);
    const lit = play && drawn?.litBy(play.states);
    const { name } = this.session.specification;
    const subject =
      view === ORBITS.id
        ? 'orbits'
        : strategy instanceof CounterSteps
          ? 'counter-strategy'
          : strategy
            ? 'controller'
            : 'machine';
    return {
      title: `${name}: ${subject}`,
      views: [ORBITS, MACHINE],
      view,
      subjects: [],
      isFolded: drawn?.isFolded,
      figure: drawn?.figure.shapes.length ? drawn.figure : undefined,
      walks: [PLAY],
      walk: play && { ...play.walk, moments: play.walk.moments.map((own, at) => ({ ...own, lit: lit?.[at] ?? [] })) },
      notes: [...this.notes, ...(drawn?.notes ?? [])],
    };
  }

  /** What runs out of budget becomes a note, and a diagnostic as well if it was asked for. */
  private step<T>(what: string, compute: () => T, isNeeded: boolean = false): T | undefined {
    this.run.options.onProgress?.(`Working out ${what}`);
    const outcome = attempt(compute);
    if (outcome.kind === 'result') return outcome.value;
    const note = `No answer for ${what}: ${outcome.reason}.`;
    this.notes.push(note);
    if (isNeeded) {
      this.run.say('limit/budget', note);
      this.run.status = 'unanswered';
    }
    return undefined;
  }

  private strategy(): Strategy {
    const { session } = this;
    const game = session.game(this.run.budget);
    const budget = this.run.budget.withShareOfTheTime(SHARE_FOR_THE_STRATEGY);
    const solution = session.solution(budget, true);
    if (solution.isRealizable) {
      if (session.specification.leftOut.length > 0)
        this.notes.push(`It is ${verdictInWords(session.specification, true)}.`);
      return game.manager.within(budget, () => new ControllerSteps(game, solution));
    }
    const core = session.core(budget.withShareOfTheTime(0.5));
    const steps = game.manager.within(budget, () => {
      const own = new Game(game.encoding, core.clauses);
      return new CounterSteps(own, losingLayers(own)!);
    });
    this.notes.push(this.coreNote(core), 'The counter-strategy beats the core, so no other guarantee takes part.');
    return steps;
  }

  private play(strategy: Strategy, choices: readonly string[]): Play {
    return strategy.game.manager.scope(() =>
      playAgainst(strategy instanceof CounterSteps ? counterOpponent(strategy) : controllerOpponent(strategy), choices),
    );
  }

  private machine(strategy: Strategy): Drawn {
    const listing =
      strategy instanceof CounterSteps ? counterListing(listCounterStrategy(strategy)) : this.listController(strategy);
    return drawMachine(this.session.specification, listing, this.run.budget);
  }

  private listController(steps: ControllerSteps): Listing {
    const share = this.run.budget.withShareOfTheTime(0.5);
    const whole = attempt(() => steps.game.manager.within(share, () => explicitController(steps)));
    if (whole.kind === 'result') return controllerListing(whole.value);
    this.notes.push('The controller is too large to list. You can still play against it.');
    return prefixListing(controllerPrefix(steps));
  }

  private orbits(isFolded?: boolean): Drawn {
    const { session, notes } = this;
    const { budget, options } = this.run;
    const share = (): Budget => budget.withWork(WORK_FOR_AN_EXTRA);
    if (session.specification.variables.length === 0) notes.push('The specification has no variables.');
    if (!options.useSymmetry) notes.push('Symmetry is switched off.');
    const symmetry = options.useSymmetry ? this.step('the symmetry', () => session.symmetry(budget)) : undefined;
    if (symmetry && !symmetry.complete)
      notes.push('The search for symmetry was cut short. The orbits are proved, but may be parts of larger ones.');
    if (symmetry?.complete && symmetry.orbits.length === 0) notes.push('No variables are interchangeable.');
    const constraintOrbits =
      symmetry && this.step('the orbits of the constraints', () => session.constraintOrbits(budget));
    const nearMisses = (symmetry && this.step('the near misses', () => session.nearMisses(share()))) ?? [];
    const core = this.step('the verdict and its core', () => {
      session.game(budget);
      return session.solution(share()).isRealizable ? undefined : session.core(share());
    });
    if (core && !notes.includes(this.coreNote(core))) notes.push(this.coreNote(core));
    const findings = {
      variableOrbits: symmetry?.orbits ?? [],
      constraintOrbits: constraintOrbits ?? [],
      nearMisses,
      core,
    };
    return drawOrbits(session.specification, findings, isFolded);
  }

  private coreNote({ guarantees, isMinimal }: Core): string {
    if (guarantees.length === 0) return 'Unrealizable even with no guarantee.';
    const names = namesOf(this.session.specification, guarantees);
    return `Unrealizable. A core${isMinimal ? '' : ', which may not be minimal'}: ${names}.`;
  }
}
