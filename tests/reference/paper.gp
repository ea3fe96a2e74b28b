\\ Writes tests/vectors/paper.json, by PARI/GP's Weierstrass arithmetic and ellisogeny alone:
\\     gp -q tests/reference/paper.gp > tests/vectors/paper.json
\\ Fp2 is Fp(w), where w^2 is the least non-square. The element re + im w is written re + p im.

default(debugmem, 0);
default(parisizemax, 2^29);
setrand(1);

field(p, k) = {
  my(n = 2);
  while(kronecker(n, p) != -1, n++);
  if(k == 1, ffgen(p, 'w), ffgen(Mod(1, p) * ('w^2 - n), 'w));
}
encode(z) = if(type(z) == "t_VEC", apply(encode, z), subst(z.pol, 'w, z.p));

\\ B v^2 = u^3 + A u^2 + u, in short Weierstrass form.
weierstrass(a, d) = {
  my(A = 2 * (a + d) / (a - d), B = 4 / (a - d));
  ellinit([(3 - A^2) / (3 * B^2), (2 * A^3 - 9 * A) / (27 * B^3)]);
}
class(a, d) = if(!issquare(a * d), "Complete", issquare(a), "Quadratic", "Twisted");

\\ A random curve of a class with a cyclic subgroup of order l, or 0 if none turns up.
find_curve(w, l, wanted) = {
  for(try = 1, 400,
    my(a = random(w), d = random(w), E);
    if(a * d * (a - d) == 0 || class(a, d) != wanted, next);
    E = weierstrass(a, d);
    if(E.cyc[1] % l == 0 && E.no > 4 * l && (w.f == 1 || E.j^w.p != E.j), return([a, d, E])));
  0;
}

isogeny_case(k, l, wanted) = {
  forprime(p = 7, ,
    my(found = find_curve(field(p, k), l, wanted), a, d, E, K, F, map, points);
    if(found == 0, next);
    [a, d, E] = found;
    until(ellorder(E, K) % l == 0, K = random(E));
    K = ellmul(E, K, ellorder(E, K) / l);
    [F, map] = ellisogeny(E, K);
    points = vector(4, i, my(P); until(ellmul(E, P, 2 * l) != [0], P = random(E)); P);
    return(strprintf(concat(
      "{\"p\": %d, \"extension\": %d, \"class\": \"%s\", \"a\": %d, \"d\": %d, \"order\": %d, \"j\": %d, ",
      "\"weierstrass\": %s, \"degree\": %d, \"generator\": %s, \"codomain\": %s, \"points\": %s, \"images\": %s}"),
      p, k, wanted, encode(a), encode(d), E.no, encode(E.j), encode([E.a4, E.a6]), l, encode(K),
      encode([F[4], F[5]]), encode(points), encode([ellisogenyapply(map, P) | P <- points]))));
}

\\ The polynomial in Edwards x whose roots are the points of order l: coefficients of x^i d^j.
division_polynomial(l) = {
  my(E = ellinit([0, 2 * (1 + 'd) / (1 - 'd), 0, 1, 0]));
  my(f = numerator(subst(elldivpol(E, l), 'x, (1 + 'x) / (1 - 'x)) * (1 - 'd)^(l^2)));
  f /= content(f);
  f /= content(f, 1);
  [Vecrev(Pol(c, 'd)) | c <- Vecrev(f)];
}

\\ Each [two, m, n] near Table 1 for which 2^two 3^m 5^n - 1 is prime.
table_primes() = {
  my(found = List());
  forvec(e = [[2, 3], [225, 260], [150, 180]],
    my(p = 2^e[1] * 3^e[2] * 5^e[3] - 1, bits = logint(p, 2) + 1);
    if(750 <= bits && bits <= 790 && isprime(p), listput(found, e)));
  Vec(found);
}

csidh_primes = concat(primes([3, 373]), 587);
csidh_p = 4 * vecprod(csidh_primes) - 1;

\\ The Montgomery coefficient after the l-isogeny with a rational kernel.
csidh_step(A, l) = {
  my(E = ellinit([0, A, 0, 1, 0], csidh_p), K, F, r, s);
  until(K != [0], K = ellmul(E, random(E), (csidh_p + 1) / l));
  F = ellisogeny(E, K, 1);
  r = polrootsmod('x^3 + F[2] * 'x^2 + F[4] * 'x + F[5])[1];
  s = sqrt(3 * r^2 + 2 * F[2] * r + F[4]);
  lift((3 * r + F[2]) / if(issquare(s), s, -s));
}

\\ A negative exponent is a positive one on the twist, whose coefficient is -A.
csidh_action(A, exponents) = {
  for(i = 1, #exponents,
    my(e = exponents[i]);
    for(step = 1, abs(e), A = sign(e) * csidh_step(sign(e) * A, csidh_primes[i]) % csidh_p));
  A;
}

{
  my(cases = List(), secrets, publics);
  foreach([1, 2], k, foreach([3, 5, 7, 9, 11, 13, 15], l,
    foreach(["Complete", "Twisted", "Quadratic"], wanted, listput(cases, isogeny_case(k, l, wanted)))));
  secrets = [concat(vector(73, i, random([-2, 2])), last) | last <- [1, -1]];
  publics = [csidh_action(0, secret) | secret <- secrets];

  print("{\n \"isogenies\": [\n  ", strjoin(Vec(cases), ",\n  "), "\n ],");
  print(" \"division3\": ", division_polynomial(3), ",");
  print(" \"division5\": ", division_polynomial(5), ",");
  print(" \"primes\": ", table_primes(), ",");
  print(" \"csidh\": {\n  \"degrees\": ", csidh_primes, ",\n  \"secrets\": ", secrets, ",");
  printf("  \"publics\": [\"%0128x\", \"%0128x\"],\n", publics[1], publics[2]);
  printf("  \"shared\": \"%0128x\"\n }\n}\n", csidh_action(publics[2], secrets[1]));
}
quit
