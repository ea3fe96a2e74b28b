//! CSIDH through the library.
