// Loaded only with `--redis`. A named import gives the same from the library's CommonJS in a bundle.
export { Redis } from "ioredis";
