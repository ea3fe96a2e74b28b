#!/usr/bin/env bash
# The tests of CSIDH that are too slow for `cargo test`: every vector on every backend, the operation
# counts, the stack of the large sets, and the model of the lanes.
set -euo pipefail
cd "$(dirname "$0")/.."

# These take minutes on the model, so they are run by hand.
cargo test --tests -- --ignored --nocapture csidh:: --skip circls_cases \
    --skip toy::so_it_does_on_the_model \
    --skip set512::one_agreement_on_the_model \
    --skip set1024::one_agreement_on_the_model \
    --skip set2048::one_agreement_on_the_model
