import { signerNamedIn } from "@hl-replica/engine";
import {
  type ActionSigners,
  type Address,
  atPlace,
  type BlockSigners,
  bundleEntry,
  type Chain,
  committedSignedAction,
  field,
  innerSignatures,
  isRecord,
  outerSigner,
  parseShape,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
  signatureBytes,
  USER_SIGNED_TYPES,
  unwrapped,
  wireForm,
  writtenAction,
} from "@hl-replica/protocol";
import { blocksOf, linesOf, type Source } from "@hl-replica/storage";
import { z } from "zod";
import { withSigners } from "../signers/lookahead.ts";
import type { SignerPool } from "../signers/pool.ts";
import { recoverAddress } from "../signers/recover.ts";
import type { Tally } from "./report.ts";

/** Recovers signers and compares them with what the files say. */
export class SignerCheck {
  readonly #pool: SignerPool;
  readonly #chain: Chain;
  readonly #tally: Tally;
  /** Each key and user that an approval in the files has linked. */
  readonly #approvals = new Set<string>();
  /** Up to this height, every block of the chain has been seen, and so has every approval. */
  #completeTo = 0;

  constructor(pool: SignerPool, chain: Chain, tally: Tally) {
    this.#pool = pool;
    this.#chain = chain;
    this.#tally = tally;
  }

  /** Files must be given in order of height. */
  async replicaCmds(source: Source): Promise<void> {
    for await (const [recorded, signers] of withSigners(
      blocksOf(source),
      this.#pool,
      this.#chain,
    )) {
      this.block(recorded, signers);
    }
  }

  /** Blocks must be given in order of height. */
  block({ block, responses, place }: RecordedBlock, signers: BlockSigners): void {
    if (responses && block.height === this.#completeTo + 1) this.#completeTo++;
    for (const [bundle, { actions }] of block.bundles.entries()) {
      for (const [index, signed] of actions.entries()) {
        const at = `${place}: block ${block.height}, bundle ${bundle}, action ${index}`;
        const found = signers[bundle]?.[index] ?? null;
        const record = responses?.[bundle]?.[index];
        if (record) this.#compare(at, signed, found, record, block.height <= this.#completeTo);
        else this.#checkRecovers(at, outerSigner(found));
      }
    }
  }

  /** Lines that each hold a bundle, or an action beside the signers that it should recover to. */
  async signedActions(source: Source): Promise<void> {
    for await (const { value, place } of linesOf(source)) {
      if (Array.isArray(value)) {
        const { actions } = atPlace(place, () => parseShape(bundleEntry, value));
        const signers = await this.#pool.recover(actions, this.#chain);
        for (const signer of signers) this.#checkRecovers(place, outerSigner(signer));
      } else if (isRecord(value) && "inner_signers" in value) {
        atPlace(place, () => this.#checkInnerSigners(place, value));
      } else {
        const line = atPlace(place, () => parseShape(statedSigner, value));
        const [signers] = await this.#pool.recover([line.signed_action], this.#chain);
        this.#expect(place, outerSigner(signers), line.signer);
      }
    }
  }

  #compare(
    at: string,
    signed: SignedAction,
    signers: ActionSigners,
    { user, res }: RecordedAction,
    knowsAllAgents: boolean,
  ): void {
    const action = wireForm(signed.action);
    const signer = outerSigner(signers);
    const named = typeof res.response === "string" ? signerNamedIn(res.response) : null;
    if (named || user === null) {
      this.#expect(at, signer, named);
    } else if (user === signed.vaultAddress) {
      this.#tally.take("signersForVaults");
    } else if (action.type === "multiSig") {
      this.#tally.take("signersForMultiSig");
    } else if (action.type === "evmRawTx" && typeof signers === "object" && signers?.[1] === user) {
      // A node signs the action, and the user only the transaction in it.
      this.#expect(at, user, user);
    } else if (this.#approvals.has(`${signer} ${user}`)) {
      this.#expect(at, user, user);
    } else {
      const mayBeAgent = !USER_SIGNED_TYPES.has(action.type);
      if (signer === user || !mayBeAgent || knowsAllAgents) this.#expect(at, signer, user);
      else this.#tally.take("signersThatMayBeAgents");
    }
    const approved = res.status === "ok" && keyApprovedBy(signed);
    if (approved) this.#approvals.add(`${approved} ${user}`);
  }

  #checkInnerSigners(place: string, line: unknown): void {
    const { inner_signers: stated, action } = parseShape(statedInnerSigners, line);
    // Such a line has no envelope. A user-signed inner action needs none: it holds its own nonce.
    const { digest, signatures } = innerSignatures({ action, nonce: 0 }, this.#chain);
    for (const [at, expected] of stated.entries()) {
      const signature = signatures[at] && signatureBytes(signatures[at]);
      this.#expect(place, signature ? recoverAddress(digest, signature) : null, expected);
    }
  }

  #expect(at: string, signer: Address | null, stated: string | null): void {
    this.#tally.check("signers", signer === stated, () => {
      return `${at}: the file names ${stated}, but as ${this.#chain} the signature recovers ${signer}`;
    });
  }

  /** Where nothing names the signer, all that can be checked is that there is one. */
  #checkRecovers(at: string, signer: Address | null): void {
    this.#tally.check("signatures", signer !== null, () => `${at}: the signature recovers no key`);
  }
}

/** An agent, or the key that a validator votes with. */
function keyApprovedBy({ action: outer }: SignedAction): Address | null | undefined {
  const action = outer.type === "unsupported" ? null : unwrapped(outer);
  if (action?.type === "approveAgent") return action.agentAddress;
  if (action?.type !== "CValidatorAction") return null;
  return action.register?.profile.signer ?? action.changeProfile?.signer;
}

const statedSigner = z.object({ signer: field.address, signed_action: committedSignedAction });
const statedInnerSigners = z.object({
  inner_signers: z.array(field.address),
  action: writtenAction,
});
