// `serve PORT` serves the site until it is interrupted.

import { serve } from "./server";

const { url } = await serve(Number(process.argv[2] ?? 8000));
console.log(`the playground is at ${url}; Ctrl-C stops`);
