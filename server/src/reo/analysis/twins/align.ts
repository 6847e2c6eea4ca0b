// Lets a copy stand in a netlist as its original does, so that the search for symmetry gives the two one colour.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, unique } from '../../../core/collections.js';
import { BuiltModel } from '../built-model.js';
import type { Definition } from '../circuit/layout.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { findTwins, MOST_PAIRS, type Twin } from './find.js';
import { matchBriefly } from './match.js';
import { Translation } from './translation.js';

/** Properties, runs and reductions must all read the netlist that the symmetry was found in. */
export class AlignedModel extends BuiltModel {
  private readonly aligned = new Map<Definition, Netlist>();

  constructor(
    program: BuiltModel['program'],
    private readonly matchingBudget: Budget,
  ) {
    super(program, matchingBudget);
  }

  override netlistOf(definition: Definition): Netlist {
    return getOrAdd(this.aligned, definition, () => {
      const netlist = this.writtenNetlistOf(definition);
      return withTwinsAligned(netlist, twinsKeptApart(netlist, this.matchingBudget));
    });
  }
}

export function withTwinsAligned(netlist: Netlist, twins: readonly Twin[]): Netlist {
  if (twins.length === 0) return netlist;
  const recasts = new Map(
    twins.map(({ original, copy, correspondence }) => {
      const translation = new Translation(original, copy, correspondence);
      return [copy, { translation, component: translation.recast() }];
    }),
  );
  const instances = netlist.instances.map(instance => {
    const { translation, component } = recasts.get(instance.component) ?? {};
    return translation && component
      ? {
          ...instance,
          component,
          nodes: translation.inOriginalOrder(instance.nodes),
          twin: { written: instance, translation },
        }
      : instance;
  });
  return { ...netlist, instances };
}

/** The twins whose automata do not already show them to be alike. */
function twinsKeptApart({ instances }: Netlist, budget: Budget): Twin[] {
  const colourOf = (component: Component): number => behaviourOf(component, budget).id;
  const stateful = unique(instances.map(({ component }) => component)).filter(
    component => component.prototype && behaviourOf(component, budget).isStateful,
  );
  if (unique(stateful.map(colourOf)).length < 2) return [];
  const { twins } = findTwins(stateful, (original, copy) => matchBriefly(original, copy, budget), MOST_PAIRS);
  const moving = twins.filter(({ original, copy }) => colourOf(original) !== colourOf(copy));
  // A copy keeps its colour if it shares that with a module that would stay behind.
  const staying = new Set(stateful.filter(own => !moving.some(({ copy }) => copy === own)).map(colourOf));
  return moving.filter(({ copy }) => !staying.has(colourOf(copy)));
}
