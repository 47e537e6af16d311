import type { Image, Range } from './image/image';
import type { Socket } from './rom-job';

export interface ProgramEvents {
  sent(block: Range): void;
  done(block: Range): void;
}

/** Programs the `toProgram` of sector plans, by the chip's own method. */
export async function programImage({ burner, chip }: Socket, image: Image, events: ProgramEvents): Promise<void> {
  await burner.program(chip, image, events);
}
