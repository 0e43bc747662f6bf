// Serves `site` to this machine alone.

import { context } from "esbuild";

export interface Server {
  url: string;
  stop(): Promise<void>;
}

/** With port 0, it takes any that is free. */
export async function serve(port: number): Promise<Server> {
  const bundler = await context({});
  const served = await bundler.serve({ servedir: "site", host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${served.port}/`, stop: () => bundler.dispose() };
}
