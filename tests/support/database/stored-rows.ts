/** Every row of Belfry's tables as text, but for those that move by themselves. */
export async function storedRows(deployment) {
  const tables = await deployment.sql(
    `select tablename from pg_tables
     where schemaname = 'belfry' and tablename not in (
       'repair', 'removals', 'recent_removals', 'tallies', 'tally_changes', 'last_fold',
       'collection_marks', 'nodes', 'clock'
     )`,
  );
  const selects = tables.map(({ tablename }) => `select t::text from belfry.${tablename} t`);
  const rows = await deployment.sql(`${selects.join(' union all ')} order by 1`);
  return rows.map(({ t }) => t);
}

/**
 * Runs `make`, and sets back by `age` the time in `column` of the rows that it added to `table`.
 * Returns what `make` does.
 */
export async function makeAged(deployment, table, column, age, make) {
  const [{ now }] = await deployment.sql('select now()::text');
  const made = await make();
  await deployment.sql(
    `update belfry.${table} set ${column} = now() - $1::interval where ${column} >= $2`,
    [age, now],
  );
  return made;
}
