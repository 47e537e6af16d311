import { open, type FileHandle } from 'node:fs/promises';
import { cannotRead } from '../common/files';

const PIECE = 1 << 20;

/** A file that is read once, from start to end, however large it is. */
export class SourceFile {
  private constructor(
    readonly path: string,
    private readonly file: FileHandle,
    /** 0 for a pipe, whose size is not known. */
    readonly size: number,
  ) {}

  static async open(path: string): Promise<SourceFile> {
    try {
      const file = await open(path);
      const stats = await file.stat();
      if (!stats.isDirectory()) return new SourceFile(path, file, stats.isFile() ? stats.size : 0);
      await file.close();
      throw Object.assign(new Error(), { code: 'EISDIR' });
    } catch (error) {
      throw cannotRead(path, error);
    }
  }

  /** The next piece is read while this one is in use. */
  async *pieces(): AsyncGenerator<Uint8Array> {
    for (let piece = await this.read(); piece.length;) {
      const next = this.read();
      next.catch(() => {});
      yield piece;
      piece = await next;
    }
  }

  /** Does not wait for a read from a pipe that has gone quiet. */
  close(): void {
    this.file.close().catch(() => {});
  }

  private async read(): Promise<Uint8Array> {
    try {
      const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(PIECE), 0, PIECE, null);
      return buffer.subarray(0, bytesRead);
    } catch (error) {
      throw cannotRead(this.path, error);
    }
  }
}
