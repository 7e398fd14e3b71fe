// Blocks of signed ERC-20 transfers, from raw bytes to a block with its roots and a new state.
import { createBlock } from "@ethereumjs/block";
import { createCustomCommon, Hardfork, Mainnet } from "@ethereumjs/common";
import { createFeeMarket1559Tx, createTxFromRLP } from "@ethereumjs/tx";
import { Account, createAddressFromString } from "@ethereumjs/util";
import { buildBlock, createVM } from "@ethereumjs/vm";
import { rulesAt } from "@hl-replica/engine";
import { balanceSlot, HyperEvm, SYSTEM_CODE } from "@hl-replica/evm";
import { Accumulators } from "@hl-replica/lthash";
import { recoverAddress } from "@hl-replica/node/recover";
import {
  type Address,
  decodeEvmTx,
  derivedId,
  EVM_CHAIN_IDS,
  EVM_GAS_LIMITS,
  evmTxSignature,
  fromHex,
  type Hex,
  MIN_BASE_FEE,
  padded,
  privateKeyAddress,
  signatureBytes,
  toHex,
  toQuantity,
} from "@hl-replica/protocol";
import type { Benchmark, Contender } from "./benchmark.ts";
import { measureLiveNodes } from "./evm-live.ts";
import { seeded } from "./random.ts";

const TOKEN = derivedId("benchmark token", 20);
const FUNDS = 1_000_000_000_000_000_000n;
const HOLDERS = 1000;
const common = createCustomCommon({ chainId: EVM_CHAIN_IDS.Testnet }, Mainnet, {
  hardfork: Hardfork.Cancun,
});

interface Workload {
  readonly senders: readonly Address[];
  readonly blocks: readonly (readonly Hex[])[];
}

/** Each sender has one transfer in each block, to one of a thousand holders. */
export function evmBenchmark(blockCount = 5, senderCount = 50): Benchmark {
  const workload = workloadOf(blockCount, senderCount);
  return {
    unit: "transfers/s",
    operations: blockCount * senderCount,
    target: 2.5,
    ours: ours(workload),
    baseline: stock(workload),
    besides: measureLiveNodes,
  };
}

function workloadOf(blockCount: number, senderCount: number): Workload {
  const random = seeded(1);
  // In the order in which HyperEVM takes equal prices, so that both sides build the same blocks.
  const signers = Array.from({ length: senderCount }, (_, at) =>
    fromHex(derivedId(`key ${at}`, 32)),
  )
    .map((key) => ({ key, address: privateKeyAddress(key) }))
    .sort((a, b) => (a.address < b.address ? 1 : -1));
  const blocks = Array.from({ length: blockCount }, (_, nonce) =>
    signers.map(({ key }) => {
      const fields = [derivedId(`holder ${random(1, HOLDERS)}`, 20), random(1, 1e6)];
      const data: Hex = `0xa9059cbb${fields.map((field) => padded(field, 32).slice(2)).join("")}`;
      const terms = { nonce, to: TOKEN, data, gasLimit: 60_000, maxFeePerGas: 10n * MIN_BASE_FEE };
      return toHex(createFeeMarket1559Tx(terms, { common }).sign(key).serialize());
    }),
  );
  return { senders: signers.map(({ address }) => address), blocks };
}

function ours({ senders, blocks }: Workload): Contender {
  return {
    async prepare() {
      const evm = HyperEvm.atGenesis("Testnet", 0);
      const { hashScheme: scheme } = rulesAt(null);
      const core = {
        now: 0,
        reads: () => null,
        deliveries: [],
        accumulators: new Accumulators(),
        scheme,
      };
      const storage = senders.map((sender): [Hex, Hex] => [balanceSlot(sender), padded(FUNDS, 32)]);
      evm.edit({ address: TOKEN, code: SYSTEM_CODE.Usdc, storage });
      for (const address of senders) evm.edit({ address, balance: toQuantity(FUNDS) });
      await evm.makeBlock("small", core);

      return async () => {
        const roots: Hex[] = [];
        for (const raws of blocks) {
          for (const raw of raws) evm.admit(raw, senderOf(raw), false, 0);
          const { header } = (await evm.makeBlock("small", core)).block;
          core.accumulators.appHash(scheme);
          roots.push(header.transactionsRoot, header.receiptsRoot);
        }
        return () => roots.join();
      };
    },
  };
}

/** A node does this in its worker threads. Here it shares the one thread, as the baseline's does. */
function senderOf(raw: Hex): Address {
  const { digest, signature } = evmTxSignature(decodeEvmTx(fromHex(raw)));
  const sender = recoverAddress(digest, signatureBytes(signature) ?? new Uint8Array());
  if (!sender) throw new Error("A transfer has no sender.");
  return sender;
}

function stock({ senders, blocks }: Workload): Contender {
  return {
    async prepare() {
      const vm = await createVM({ common });
      const [state, token] = [vm.stateManager, createAddressFromString(TOKEN)];
      await state.putCode(token, fromHex(SYSTEM_CODE.Usdc));
      for (const sender of senders) {
        await state.putAccount(createAddressFromString(sender), new Account(0n, FUNDS));
        await state.putStorage(token, fromHex(balanceSlot(sender)), fromHex(padded(FUNDS, 32)));
      }
      const header = { gasLimit: EVM_GAS_LIMITS.small, baseFeePerGas: MIN_BASE_FEE };
      let parentBlock = createBlock({ header }, { common });

      return async () => {
        const roots: Hex[] = [];
        for (const raws of blocks) {
          const builder = await buildBlock(vm, {
            parentBlock,
            blockOpts: { putBlockIntoBlockchain: false },
          });
          for (const raw of raws)
            await builder.addTransaction(createTxFromRLP(fromHex(raw), { common }));
          parentBlock = (await builder.build()).block;
          roots.push(
            toHex(parentBlock.header.transactionsTrie),
            toHex(parentBlock.header.receiptTrie),
          );
        }
        return () => roots.join();
      };
    },
  };
}
