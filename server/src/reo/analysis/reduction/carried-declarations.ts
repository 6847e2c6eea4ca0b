import { editText, textAt, type Snapshot } from '../../../core/text.js';
import type { Declaration } from '../../model.js';
import type { Globals } from '../values/globals.js';
import { textOfValue, type Prototype, type Value } from '../values/value.js';

/** The declarations of the original that a reduced model still needs, as the user wrote them. */
export class CarriedDeclarations {
  readonly libraries = new Set<string>();
  private readonly needed = new Set<Declaration>();

  constructor(
    private readonly globals: Globals,
    private readonly snapshot: Snapshot,
  ) {
    // Types come along in any case: Data is one, and they declare the literals that arguments may name.
    for (const declaration of globals.program.declarations.values())
      if (declaration.kind === 'type') this.need(declaration);
  }

  /** How to name the prototype after `new`. */
  use(prototype: Prototype): string {
    this.needAllOf(prototype);
    return textOfValue(prototype).replace(prototype.declaration.name.text, nameInCopy(prototype.declaration));
  }

  texts(): string[] {
    const { declarations, overrides } = this.globals.program;
    return [...declarations.values()]
      .filter(declaration => this.needed.has(declaration))
      .map(declaration => {
        const { span, name } = declaration;
        if (declaration.kind === 'constant' && overrides.has(name.text))
          return `CONST ${name.text} = ${textOfValue(this.globals.valueOf(declaration, span))};`;
        const renaming = {
          span: { ...span, start: name.span.start - span.start, end: name.span.end - span.start },
          text: nameInCopy(declaration),
        };
        return editText(textAt(this.snapshot, span), [renaming]).replace(/\r\n?/g, '\n');
      });
  }

  private needAllOf(value: Value): void {
    if (value.kind === 'prototype' || value.kind === 'function') this.need(value.declaration);
    const inner = value.kind === 'prototype' ? value.arguments : value.kind === 'list' ? value.items : [];
    for (const item of inner) this.needAllOf(item);
  }

  private need(declaration: Declaration): void {
    if (declaration.isLibrary && !isHidden(declaration))
      this.libraries.add(/(\w+)\.rsl$/.exec(declaration.span.uri)![1]);
    else if (!this.needed.has(declaration)) {
      this.needed.add(declaration);
      for (const id of declaration.uses) this.need(this.globals.program.declarations.get(id)!);
    }
  }
}

/** A library's module cannot be named where the user's own has taken its name, so it is copied under another. */
function isHidden({ id, name }: Declaration): boolean {
  return id !== name.text;
}

function nameInCopy(declaration: Declaration): string {
  return isHidden(declaration) ? `library_${declaration.name.text}` : declaration.name.text;
}
