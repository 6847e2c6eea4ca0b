import type { Row, Table } from '../server/src/core/picture.js';
import { button, element, keepingFocus, makeTabStop, onKeys } from './dom.js';

const collator = new Intl.Collator(undefined, { numeric: true });

function compare(one: Row['cells'][number], other: Row['cells'][number]): number {
  if (one.rank !== undefined && other.rank !== undefined)
    return Number(one.rank > other.rank) - Number(one.rank < other.rank);
  // Cells without a rank stay together, below those with one.
  return Number(one.rank !== undefined) - Number(other.rank !== undefined) || collator.compare(one.text, other.text);
}

/** A table that sorts by any column, and in which one row can be picked. */
export class TableView {
  readonly root = element('section', { id: 'table' });
  private table: Table | undefined;
  private order: { column: number; sign: 1 | -1 } | undefined;
  private picked: string | undefined;

  constructor(private readonly onPick: () => void) {
    onKeys(this.root, {
      ArrowDown: () => this.move(place => place + 1),
      ArrowUp: () => this.move(place => Math.max(place - 1, 0)),
      Home: () => this.move(() => 0),
      End: () => this.move(() => -1),
      Escape: () => this.pick(undefined),
    });
  }

  get lit(): readonly string[] | undefined {
    return this.table?.rows.find(({ id }) => id === this.picked)?.lit;
  }

  /** The order and the pick outlast an edit, but not a change to another picture. */
  show(table: Table | undefined, isSamePicture: boolean): void {
    if (!isSamePicture) this.picked = undefined;
    if (table && String(table.columns) !== String(this.table?.columns)) this.order = undefined;
    this.table = table;
    this.render();
  }

  private get rows(): HTMLElement[] {
    return [...this.root.querySelectorAll<HTMLElement>('tbody tr')];
  }

  private render(): void {
    const { table, order } = this;
    this.root.hidden = !table;
    if (!table) return this.root.replaceChildren();
    const rows = order
      ? table.rows.toSorted((one, other) => order.sign * compare(one.cells[order.column], other.cells[order.column]))
      : table.rows;
    const head = element('tr', {}, ...table.columns.map((name, column) => this.heading(name, column)));
    const body = element('tbody');
    for (const row of rows) body.append(this.row(row));
    keepingFocus(this.root, () => {
      this.root.replaceChildren(element('table', { role: 'grid' }, element('thead', {}, head), body));
      this.showPick();
    });
  }

  private heading(name: string, column: number): HTMLElement {
    const sign = this.order?.column === column ? this.order.sign : undefined;
    const sort = (): void => {
      this.order = { column, sign: sign === 1 ? -1 : 1 };
      this.render();
    };
    const isNumber = this.table?.rows[0]?.cells[column].rank !== undefined;
    return element(
      'th',
      {
        scope: 'col',
        class: isNumber ? 'number' : undefined,
        'aria-sort': sign && (sign > 0 ? 'ascending' : 'descending'),
      },
      button(name, { 'data-id': `column ${column}` }, sort),
    );
  }

  private row({ id, cells }: Row): HTMLElement {
    const row = element(
      'tr',
      { 'data-id': id },
      ...cells.map(({ text, rank }) => element('td', { class: rank === undefined ? undefined : 'number' }, text)),
    );
    const toggle = (): void => this.pick(this.picked === id ? undefined : id);
    row.addEventListener('click', toggle);
    onKeys(row, { Enter: toggle, ' ': toggle });
    return row;
  }

  private move(to: (place: number) => number): void {
    const { rows } = this;
    const row = rows.at(to(rows.indexOf(document.activeElement as HTMLElement)));
    if (!row) return;
    row.focus();
    this.pick(row.dataset.id);
  }

  private pick(id: string | undefined): void {
    this.picked = id;
    this.showPick();
    this.onPick();
  }

  private showPick(): void {
    const { rows } = this;
    for (const row of rows) row.setAttribute('aria-selected', String(row.dataset.id === this.picked));
    makeTabStop(rows, rows.find(row => row.dataset.id === this.picked) ?? rows[0]);
  }
}
