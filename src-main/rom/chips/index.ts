export * from './chip';
export * from './lookup';
export { CHIPS } from './table';
