// The parts of an Office file and the links between them, by the Open Packaging Conventions.
import type { Budget } from '../../core/budget.js';
import { attributesOfAll, malformed } from './workbook-xml.js';
import type { ZipEntry } from './zip.js';

export interface Link {
  readonly id: string;
  /** The last word of its type, which the strict and the transitional format share. */
  readonly kind: string;
  readonly target: string;
}

/** A part is named by its path, which starts with a slash. The package itself is `/`. */
export class Package {
  constructor(
    private readonly entries: ReadonlyMap<string, ZipEntry>,
    private readonly budget: Budget,
  ) {}

  part(path: string): ZipEntry {
    const entry = this.find(path);
    if (!entry) throw malformed(`it has no ${path.slice(1)}`);
    return entry;
  }

  linksOf(path: string): Link[] {
    const list = this.find(path.replace(/[^/]*$/, '_rels/$&.rels'));
    if (!list) return [];
    return attributesOfAll('Relationship', list.chunks(), this.budget).map(({ Id = '', Type = '', Target = '' }) => ({
      id: Id,
      kind: Type.slice(Type.lastIndexOf('/') + 1),
      target: resolved(Target, path),
    }));
  }

  private find(path: string): ZipEntry | undefined {
    // An archive holds only ASCII names, or should.
    const encoded = path.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
    return this.entries.get(path.slice(1).toLowerCase()) ?? this.entries.get(encoded.slice(1).toLowerCase());
  }
}

function resolved(target: string, base: string): string {
  const segments = target.startsWith('/') ? [] : base.split('/').slice(1, -1);
  for (const segment of target.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return `/${segments.join('/')}`;
}
