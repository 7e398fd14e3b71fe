packages:
  - native/*
  - packages/*

# These packages ship prebuilt binaries, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
  - secp256k1
