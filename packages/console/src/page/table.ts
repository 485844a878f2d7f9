import { add, setText } from './dom.ts';

export interface Column<Row> {
  title: string;
  className: string;
  /** Fills a new cell, and returns the way to show a row in it. */
  mount: (cell: HTMLElement) => (row: Row) => void;
}

export function column<Row>(
  title: string,
  className: string,
  text: (row: Row) => string,
): Column<Row> {
  return { title, className, mount: (cell) => (row) => setText(cell, text(row)) };
}

/**
 * Returns the way to update the table, which is hidden while it is empty. Rows are kept, and only
 * their text changes, so the focus and a selection survive. With `keyOf`, each stays with its row
 * when others come and go. The first column names the row.
 */
export function mountTable<Row>(
  table: HTMLElement,
  columns: readonly Column<Row>[],
  keyOf: (row: Row, index: number) => string | number = (_, index): number => index,
): (rows: readonly Row[]) => void {
  const titles = add(add(table, 'thead'), 'tr');
  for (const { title, className } of columns) add(titles, 'th', className, title).scope = 'col';
  const body = add(table, 'tbody');
  table.hidden = true;

  function addRow(): { line: HTMLElement; cells: ((row: Row) => void)[] } {
    const line = add(body, 'tr');
    const cells = columns.map(({ title, className, mount }, index) => {
      const cell = add(line, index === 0 ? 'th' : 'td', className);
      if (index === 0) cell.scope = 'row';
      // On a phone there is no heading row, and a cell shows this.
      cell.dataset.title = title;
      return mount(cell);
    });
    return { line, cells };
  }

  const lines = new Map<string | number, ReturnType<typeof addRow>>();
  return (rows) => {
    table.hidden = rows.length === 0;
    const keys = new Set(rows.map(keyOf));
    for (const [key, { line }] of lines) {
      if (keys.has(key)) continue;
      if (line.contains(document.activeElement)) table.focus({ preventScroll: true });
      line.remove();
      lines.delete(key);
    }
    for (const [index, row] of rows.entries()) {
      const key = keyOf(row, index);
      const shown = lines.get(key) ?? addRow();
      lines.set(key, shown);
      const inPlace = body.children[index] ?? null;
      if (inPlace !== shown.line) body.insertBefore(shown.line, inPlace);
      for (const show of shown.cells) show(row);
    }
  };
}
