/* A key encapsulation from C. SIDH was broken in 2022: this protects nothing.
 * docs/linking.md shows how to build it. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <edwards_isogeny.h>

static void check(const char *step, int code) {
    if (code != EDWARDS_ISOGENY_OK) {
        fprintf(stderr, "%s: %s\n", step, edwards_isogeny_strerror(code));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    uint8_t pk[EDWARDS_ISOGENY_P763_KEM_PUBLIC_KEY_BYTES];
    uint8_t sk[EDWARDS_ISOGENY_P763_KEM_SECRET_KEY_BYTES];
    uint8_t ct[EDWARDS_ISOGENY_P763_KEM_CIPHERTEXT_BYTES];
    uint8_t sent[EDWARDS_ISOGENY_P763_KEM_SHARED_SECRET_BYTES];
    uint8_t received[EDWARDS_ISOGENY_P763_KEM_SHARED_SECRET_BYTES];

    /* The recipient publishes pk, the sender answers with ct, and the recipient opens it. */
    check("keypair", edwards_isogeny_p763_kem_keypair(pk, sk));
    check("enc", edwards_isogeny_p763_kem_enc(ct, sent, pk));
    check("dec", edwards_isogeny_p763_kem_dec(received, ct, sk));

    if (memcmp(sent, received, sizeof sent) != 0) {
        fputs("the keys differ\n", stderr);
        return EXIT_FAILURE;
    }
    printf("both sides hold the same %zu-byte key\n", sizeof sent);
    return EXIT_SUCCESS;
}
