#!/usr/bin/env bash
# The tests of CSIDH that are too slow for `cargo test`: every vector on every backend, the operation
# counts, the stack of the large sets, and the model of the lanes.
set -euo pipefail
cd "$(dirname "$0")/.."

# An agreement on the model takes minutes at the large sizes. To run those too, give no --skip.
cargo test --test all -- --ignored --nocapture csidh:: --skip circls_cases \
    --skip set512::one_agreement_on_the_model \
    --skip set1024::one_agreement_on_the_model \
    --skip set2048::one_agreement_on_the_model
