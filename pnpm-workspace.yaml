packages:
  - native/*
  - packages/*

# These packages ship prebuilt binaries, so no install script has to run.
ignoredBuiltDependencies:
  - bufferutil
  - ccxt
  - classic-level
  - esbuild
  - secp256k1
