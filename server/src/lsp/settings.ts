import manifest from '../../../package.json' with { type: 'json' };

const PROPERTIES = manifest.contributes.configuration.properties;
const PREFIX = 'symlens.';

type Key = keyof typeof PROPERTIES;

export type Settings = { readonly [K in Key]: (typeof PROPERTIES)[K]['default'] };

/** The switch for each kind of hint. */
export const SETTING_OF_CODE: Readonly<Record<string, Key>> = {
  'symmetry/near-miss': 'symlens.hints.nearMiss',
  'symmetry/witness': 'symlens.hints.nearMiss',
  'symmetry/broken': 'symlens.hints.broken',
  'symmetry/blocked': 'symlens.hints.blocked',
  'tree/redundant-input': 'symlens.hints.redundancy',
  'tree/irrelevant-event': 'symlens.hints.redundancy',
  'spec/redundant': 'symlens.hints.redundancy',
  'spec/frozen': 'symlens.hints.redundancy',
  'spec/g-without-next': 'symlens.hints.invariants',
  'tree/odd-rate': 'symlens.hints.oddRates',
  'circuit/open-end': 'symlens.hints.openEnds',
  'module/no-initial-value': 'symlens.hints.initialValues',
};

/** From the `symlens` section of a client's configuration. What is missing, of the wrong type or negative has its default. */
export function settingsFrom(section: unknown): Settings {
  const entries = Object.entries(PROPERTIES).map(([key, property]) => {
    const given = key
      .slice(PREFIX.length)
      .split('.')
      .reduce((value, name) => (value as Record<string, unknown> | undefined)?.[name], section);
    const isFine = typeof given === typeof property.default && !(typeof given === 'number' && given < 0);
    return [key, isFine ? given : property.default];
  });
  return Object.fromEntries(entries) as Settings;
}
