export { theCast } from "./cast.ts";
export { CHAIN, workloadGenesis } from "./genesis.ts";
export { PROFILES, type ProfileName } from "./shape.ts";
export { type IdleSize, idleUser, MAINNET_SIZE, NO_IDLE, startingState } from "./starting-state.ts";
export { Workload, type WorkloadBlock, type WorkloadOptions } from "./workload.ts";
