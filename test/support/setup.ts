import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.WIREBENCH_SEED ?? 29032), numRuns: 200 });
