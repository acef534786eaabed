import { X509Certificate } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { OPCUACertificateManager, type StatusCode, type StatusCodeCallback, StatusCodes } from "node-opcua";
import { excerpt } from "../../src/case/diagnostics.js";

type Chain = Buffer | Buffer[];

function nameOn(chain: Chain): string {
  try {
    const { subject, fingerprint } = new X509Certificate([chain].flat()[0]);
    return `"${excerpt(/^CN=(.*)$/m.exec(subject)?.[1] ?? subject)}" (SHA-1 ${fingerprint.replaceAll(":", "").toLowerCase()})`;
  } catch {
    return "that cannot be read";
  }
}

/** Differs once a file in the folder has come, gone or been written. */
function stampOf(folder: string): string {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.map((name) => `${name} ${statSync(join(folder, name), { throwIfNoEntry: false })?.ctimeMs ?? 0}`).join();
}

/**
 * Our own certificate and those that we trust. An unknown one is set aside, and the user is told how to trust it.
 *
 * The library moves a certificate that it has refused into `rejected`, even out of `trusted`. So its view of the folders
 * must not change during a check: it has no watchers, checks take turns, and each first looks for what has changed.
 */
export class TrustList extends OPCUACertificateManager {
  private stamp?: string;
  private lastCheck: Promise<unknown> = Promise.resolve();

  constructor(
    folder: string,
    private readonly onRefusal: (why: string) => void,
  ) {
    super({ rootFolder: folder, automaticallyAcceptUnknownCertificate: false, disableFileWatchers: true });
  }

  override checkCertificate(chain: Chain): Promise<StatusCode>;
  override checkCertificate(chain: Chain, callback: StatusCodeCallback): void;
  override checkCertificate(chain: Chain, callback?: StatusCodeCallback): Promise<StatusCode> | undefined {
    const checked = this.lastCheck.then(() => this.check(chain));
    this.lastCheck = checked.catch(() => undefined);
    if (!callback) return checked;
    checked.then((status) => callback(null, status), callback);
    return undefined;
  }

  private async noticeChanges(): Promise<void> {
    const { trustedFolder, rejectedFolder, issuersCertFolder, crlFolder, issuersCrlFolder } = this;
    const stamp = [trustedFolder, rejectedFolder, issuersCertFolder, crlFolder, issuersCrlFolder]
      .map(stampOf)
      .join("/");
    if (stamp !== this.stamp) await this.reloadCertificates();
    this.stamp = stamp;
  }

  private async check(chain: Chain): Promise<StatusCode> {
    await this.noticeChanges();
    const status = await new Promise<StatusCode>((resolve, reject) => {
      super.checkCertificate(chain, (error, found) =>
        found ? resolve(found) : reject(error ?? new Error("no answer")),
      );
    });
    if (status.isGood()) return status;
    const cause = status.equals(StatusCodes.BadCertificateUntrusted)
      ? `is not trusted: to trust it, move its file from ${this.rejectedFolder} to ${this.trustedFolder}`
      : `is not valid: ${status.name}`;
    this.onRefusal(`the certificate ${nameOn(chain)} ${cause}`);
    return status;
  }
}
