/** What `--help` ends with, by command. The empty name is the program's own. */
export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  "": ["devnet", "replay chain --html report.html", "help devnet"],
  devnet: [
    "devnet --port 3001 --data-dir chain",
    "devnet --no-bots --genesis markets.json",
    "devnet --validators 4",
  ],
  init: [
    "init net --validators 4",
    "init reader --genesis net/node-0/hl/genesis.json --root 10.0.0.1",
  ],
  "run-validator": ["run-validator --home net/node-0 --gossip-host 10.0.0.1"],
  "run-non-validator": [
    "run-non-validator --home reader --write-fills",
    "run-non-validator --follow ~/hl/data --realign --port 3002",
  ],
  "send-signed-action": [`send-signed-action '{"type":"CSignerAction","unjailSelf":null}'`],
  "staking-deposit": ["staking-deposit 100000000 --url http://127.0.0.1:3001"],
  mirror: ["mirror ~/hl/data --snapshot l4.json --port 3002"],
  replay: [
    "replay chain --html report.html",
    "replay s3://hl-mainnet-node-data --from 800000000 --to 800009999 --dry-run",
  ],
  verify: ["verify ~/hl/data --json"],
  "compute-l4-snapshots": ["compute-l4-snapshots 1189930000.rmp l4.json --include-users"],
  "import-abci-state": ["import-abci-state 1189930000.rmp start.rmp --spot-meta spotMeta.json"],
  "export-evm-blocks": ["export-evm-blocks chain blocks --from 1 --to 1000"],
};
