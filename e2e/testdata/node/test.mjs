// Tests the extension in stock DuckDB: node test.mjs PACKAGE EXTENSION
// The current folder has cases.json, and krca.duckdb with the run city_survey and every kind of table.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';

const { DuckDBInstance } = await import(process.argv[2]);
const load = `LOAD '${process.argv[3]}'`;
const setPath = "SET search_path = 'main,krca_macros.main'";
const needsOnlyLoad = process.argv[2] === 'duckdb-2.0';
const useMacros = needsOnlyLoad ? 'SELECT 1' : setPath;

const open = (path, options = {}) => DuckDBInstance.create(path, { allow_unsigned_extensions: 'true', ...options });
const rows = async (connection, sql) => (await connection.runAndReadAll(sql)).getRows();
const value = async (connection, sql) => (await rows(connection, sql))[0][0];

async function connect(instance, ...statements) {
  const connection = await instance.connect();
  for (const statement of statements) await connection.run(statement);
  return connection;
}

async function sameSQLTestsAsTheEmbeddedBuild() {
  for (const cases of Object.values(JSON.parse(readFileSync('cases.json')))) {
    const connection = await connect(await open(':memory:'), load, useMacros);
    for (const { place, sql, error, mayFail, isQuery } of cases) {
      const result = await rows(connection, sql).catch((failure) => failure);
      if (error) {
        assert.ok(result.message?.includes(error), `${place}: got ${result}, want the error ${error}`);
      } else if (!(mayFail && result.message?.match(mayFail))) {
        assert.ok(Array.isArray(result), `${place}: ${result}`);
        assert.ok(!isQuery || (result.length > 0 && result.flat().every((v) => v === true)), `${place}: got ${result.slice(0, 3)}`);
      }
    }
  }
}

async function tablesNeedNoExtension() {
  const instance = await open('krca.duckdb', { access_mode: 'read_only' });
  const connection = await connect(instance);
  const tables = await rows(connection, 'SHOW TABLES');
  assert.equal(tables.length, 28);
  for (const [table] of tables) assert.ok((await rows(connection, `FROM ${table}`)).length > 0, table);
  connection.closeSync();
  instance.closeSync();
}

async function loadingWritesNothing() {
  const before = readFileSync('krca.duckdb');
  for (const access_mode of ['read_only', 'read_write']) {
    const instance = await open('krca.duckdb', { access_mode });
    const first = await connect(instance, load, load, useMacros);
    const second = await connect(instance);
    assert.equal(await value(second, 'SELECT rank_distance([2, 3, 1], [1, 2, 3])'), 6); // native functions need no statement
    await second.run(useMacros);
    for (const connection of [first, second]) {
      assert.equal(await value(connection, 'SELECT current_database()'), 'krca');
      assert.equal(await value(connection, `
        SELECT count(*) FROM krca_cluster(city_survey, ranking, '2..4') JOIN city_survey_labels USING (id, cluster, distance)
        JOIN krca_apply('city_survey', city_survey, ranking) USING (id, cluster, distance)`), 600n);
      connection.closeSync();
    }
    instance.closeSync();
    assert.ok(before.equals(readFileSync('krca.duckdb')), access_mode);
  }
}

async function fullNamesNeedNoSearchPath() {
  const instance = await open('krca.duckdb', { access_mode: 'read_only' });
  const connection = await connect(instance, load);
  assert.equal(await value(connection, `
    SELECT krca_macros.rank_to_order(krca_macros.rank_consensus(ranking), krca_macros.krca_item_names('new_types'))[1]
    FROM new_types WHERE id = 1`), '3');
  assert.equal(await value(connection, `
    SELECT count(*) FROM krca_macros.krca_cluster(city_survey, ranking, '2..4') JOIN city_survey_labels USING (id, cluster, distance)
    JOIN krca_macros.krca_apply('city_survey', city_survey, ranking) USING (id, cluster, distance)
    JOIN krca_macros.krca_clusters(krca_macros.krca_model('city_survey')) USING (cluster)`), 600n);
  assert.equal(await value(connection, `
    SELECT count(krca_macros.krca_predict(krca_macros.krca_model('pairs'), tasks)) FROM krca_macros.krca_answers('pairs')`), 2n);
  connection.closeSync();
  instance.closeSync();
}

const consensus = 'SELECT rank_consensus([2, 3, 1])[1]';

async function theSearchPathServesWithoutTheCompanion() {
  const both = await connect(await open(':memory:'), 'BEGIN', load, 'COMMIT', setPath);
  assert.equal(await value(both, consensus), 2);
  // In a process of its own, since one process cannot hold two copies of Go's runtime.
  mkdirSync('alone', { recursive: true });
  copyFileSync(process.argv[3], 'alone/krca.duckdb_extension');
  const script = `
    const { DuckDBInstance } = await import('${process.argv[2]}');
    const connection = await (await DuckDBInstance.create(':memory:', { allow_unsigned_extensions: 'true' })).connect();
    await connection.run("LOAD '${process.cwd()}/alone/krca.duckdb_extension'; ${setPath}");
    console.log((await connection.runAndReadAll('${consensus}')).getRows()[0][0]);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: new URL('.', import.meta.url) });
  assert.equal(output.toString().trim(), '2');
}

const table = `CREATE TABLE t AS SELECT i, list_grade_up(list_transform(range(9), lambda j: md5_number(i || ' ' || j))) AS r FROM range(30000) AS rows(i)`;
const fit = (seed) => `SELECT krca_fit(r, 4, seed := ${seed}, effort := 0.05)::VARCHAR FROM t`;

async function twoDatabasesAndConcurrentQueries() {
  const instances = [await open(':memory:'), await open(':memory:')];
  const connections = [];
  for (const instance of instances) {
    await connect(instance, load, table);
    for (let i = 0; i < 3; i++) connections.push(await connect(instance, useMacros));
  }
  const together = await Promise.all(connections.map((connection, i) => value(connection, fit(i))));
  for (const [i, model] of together.entries()) assert.equal(model, await value(connections[0], fit(i)));
}

// Each round leaves some 5 MB of states that DuckDB does not destroy, so a leak
// would add hundreds.
async function memoryStaysFlat() {
  const connection = await connect(await open(':memory:'), load, useMacros, table);
  const rounds = async (count) => {
    for (let i = 0; i < count; i++) {
      await rows(connection, 'SELECT rank_consensus(r) FROM t GROUP BY i % 9000 LIMIT 1');
      await assert.rejects(rows(connection, 'SELECT krca_fit(r, 2, init := [[1, 2]]) FROM t GROUP BY i % 3000'));
      await rows(connection, `SELECT max(krca_assign(model, r)) FROM t, (SELECT krca_fit(r, 2, algorithm := 'paper') AS model FROM t)`);
      globalThis.gc(); // the client frees a statement only when it is collected
    }
    return process.memoryUsage.rss() / 1e6;
  };
  const [warm, later] = [await rounds(15), await rounds(60)];
  console.log(`resident memory: ${warm.toFixed()} MB, and ${later.toFixed()} MB after 60 more rounds`);
  assert.ok(later - warm < 80);
}

const tests = [
  tablesNeedNoExtension, loadingWritesNothing, fullNamesNeedNoSearchPath, theSearchPathServesWithoutTheCompanion,
  twoDatabasesAndConcurrentQueries, memoryStaysFlat, sameSQLTestsAsTheEmbeddedBuild,
];
for (const test of tests) {
  await test();
  console.log('ok', test.name);
}
