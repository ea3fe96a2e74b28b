//! Text, operators, open keys, chains, torsion and pairings.
