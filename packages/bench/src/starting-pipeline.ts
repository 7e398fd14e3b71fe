import { genesisSchema } from "@hl-replica/engine";
import { genesisTip, Pipeline } from "@hl-replica/node/pipeline";
import { parseShape } from "@hl-replica/protocol";
import { workloadGenesis } from "./workload/index.ts";

/** Before the workload's first block. It stores nothing. */
export function startingPipeline(): Pipeline {
  return new Pipeline(genesisTip(parseShape(genesisSchema, workloadGenesis())));
}
