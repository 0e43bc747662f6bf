// `time RUNS` prints the median milliseconds that the request in the variable REQUEST takes.

import { answer } from "./load";

const runs = Number(process.argv[2]);
const times = Array.from({ length: runs }, () => {
  const start = performance.now();
  const reply = answer(process.env.REQUEST ?? "");
  if (!reply.startsWith('{"answer"')) throw new Error(reply);
  return performance.now() - start;
});
console.log(times.sort((one, other) => one - other)[Math.floor(runs / 2)]);
