// Prints the quickest of nine runs of a query on krca.duckdb, in seconds: node bench.mjs EXTENSION THREADS QUERY
import { DuckDBInstance } from 'duckdb-1.5';

const [extension, threads, query] = process.argv.slice(2);
const instance = await DuckDBInstance.create('krca.duckdb', { allow_unsigned_extensions: 'true', access_mode: 'read_only', threads });
const connection = await instance.connect();
await connection.run(`LOAD '${extension}'; SET search_path = 'main,krca_macros.main'`);
let quickest = Infinity;
for (let run = 0; run < 9; run++) {
  const started = performance.now();
  await connection.run(query);
  quickest = Math.min(quickest, (performance.now() - started) / 1000);
}
console.log(quickest);
