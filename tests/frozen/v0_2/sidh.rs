//! What is new in SIDH, the KEM and the backends.
