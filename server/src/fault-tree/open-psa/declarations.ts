// The first pass: finds every definition, so that a name may be used before it is defined.
import type { Obstacle } from '../model.js';
import { isPrivate, NameTable, type Declaration, type Scope } from './names.js';
import { contentOf, tagSpan, valueSpan, type Checker, type Tag } from './tag.js';

export interface Group {
  readonly tag: Tag;
  readonly scope: Scope;
  readonly members: readonly Declaration[];
}

const MODEL: Scope = { prefix: '', isPrivate: false };

const EVENT_TREE_LAYER = [
  'define-event-tree',
  'define-initiating-event',
  'define-initiating-event-group',
  'define-consequence',
  'define-consequence-group',
  'define-rule',
];

export class Declarations {
  readonly events: NameTable;
  readonly parameters: NameTable;
  readonly groups: Group[] = [];
  readonly obstacles: Obstacle[] = [];
  /** These use the fault trees, and leave the trees' own results as they are. */
  readonly eventTreeLayer: Tag[] = [];

  private readonly readers = new Map<string, (tag: Tag, scope: Scope) => unknown>([
    ['define-gate', (tag, scope) => this.addEvent('gate', tag, scope)],
    ['define-basic-event', (tag, scope) => this.addEvent('basic-event', tag, scope)],
    ['define-house-event', (tag, scope) => this.addEvent('house-event', tag, scope)],
    ['define-parameter', (tag, scope) => this.addParameter(tag, scope)],
    ['define-CCF-group', (tag, scope) => this.addGroup(tag, scope)],
    ['define-fault-tree', (tag, scope) => this.addContainer(tag, scope)],
    ['define-component', (tag, scope) => this.addContainer(tag, scope)],
    ['model-data', (tag, scope) => this.addContent(tag, scope, [])],
    // An inclusion without a pointer brings its file's root along.
    ['opsa-mef', (tag, scope) => this.addContent(tag, scope, ['name'])],
    ['define-substitution', tag => this.addObstacle(tag, 'substitution')],
    ['define-alignment', tag => this.addObstacle(tag, 'alignment')],
    // An event that calls such a function says so itself. No library is ever loaded.
    ['define-extern-library', tag => this.check.required(tag, 'name')],
    ['define-extern-function', tag => this.check.required(tag, 'name')],
    ...EVENT_TREE_LAYER.map(name => [name, (tag: Tag) => this.eventTreeLayer.push(tag)] as const),
  ]);

  constructor(private readonly check: Checker) {
    this.events = new NameTable(check);
    this.parameters = new NameTable(check);
  }

  addDocument(root: Tag): void {
    if (root.name === 'opsa-mef') this.addContent(root, MODEL, ['name']);
    else this.check.report('syntax', tagSpan(root), `The root of an Open-PSA file is <opsa-mef>, not <${root.name}>.`);
  }

  private addContent(container: Tag, scope: Scope, attributes: readonly string[]): void {
    this.check.annotated(container, attributes);
    for (const tag of contentOf(container)) {
      const read = this.readers.get(tag.name);
      if (read) read(tag, scope);
      else if (/(^|:)include$/.test(tag.name)) {
        const form = '<xi:include href="…" xmlns:xi="http://www.w3.org/2001/XInclude"/>';
        this.check.report('syntax', tagSpan(tag), `<${tag.name}> is not an XInclude. Write ${form}.`);
      } else this.check.unexpected(tag, 'an Open-PSA definition', this.readers.keys());
    }
  }

  private addContainer(tag: Tag, parent: Scope): void {
    const prefix = `${parent.prefix}${this.check.required(tag, 'name')}.`;
    this.addContent(tag, { prefix, isPrivate: isPrivate(tag, parent, this.check), parent }, ['name', 'role']);
  }

  private addEvent(kind: Declaration['kind'], tag: Tag, scope: Scope): void {
    this.check.annotated(tag, ['name', 'role']);
    this.events.declare(kind, tag, scope);
  }

  private addParameter(tag: Tag, scope: Scope): void {
    this.check.annotated(tag, ['name', 'role', 'unit']);
    this.parameters.declare('parameter', tag, scope);
  }

  private addGroup(tag: Tag, outer: Scope): void {
    this.check.annotated(tag, ['name', 'role', 'model']);
    const scope = { ...outer, isPrivate: isPrivate(tag, outer, this.check) };
    const lists = tag.children.filter(({ name }) => name === 'members');
    for (const list of lists) this.check.annotated(list, []);
    const members = lists.flatMap(contentOf).map(member => {
      if (member.name !== 'basic-event') return this.check.unexpected(member, 'a basic event', ['basic-event']);
      this.check.leaf(member, ['name']);
      return this.events.declare('basic-event', member, scope);
    });
    if (members.every(member => member !== undefined)) this.groups.push({ tag, scope, members });
  }

  private addObstacle(tag: Tag, what: string): void {
    this.obstacles.push({ span: valueSpan(tag, 'name'), what: `the ${what} '${this.check.required(tag, 'name')}'` });
  }
}
