// Calls the service with the types that openapi-typescript makes of its spec.

import createClient from "openapi-fetch";
import type { paths } from "./spec.js";

declare const process: { argv: string[] };
const client = createClient<paths>({ baseUrl: process.argv[2] });
const pair = { statistic_o: "t(38) = 2.5", statistic_r: "t(98) = 2.1" };

const one = await client.POST("/v1/assess", { body: pair });
const p: number | null | undefined = one.data?.sceptical_controlled_p;
const array = await client.POST("/v1/assess/batch", { body: [pair] });
const rows = await client.POST("/v1/assess/batch", { body: { rows: [pair] } });
const report = await client.GET("/v1/report", { params: { query: pair }, parseAs: "text" });
// @ts-expect-error: the types are worth something only if they refuse a wrong field
const refused = await client.POST("/v1/assess", { body: { ...pair, alpha: "small" } });

type Headers = paths["/v1/assess"]["post"]["responses"][200]["headers"];
const header = "X-Replimetrics-Version";
const version = one.response.headers.get(header) as Headers[typeof header];

console.log(
  JSON.stringify({
    p: [p, ...[array, rows].map(({ data }) => data?.rows[0].sceptical_controlled_p)],
    report: report.data?.trim().slice(0, 15).toLowerCase(),
    field: refused.error?.errors[0].field,
    version: version.trim(),
  }),
);
