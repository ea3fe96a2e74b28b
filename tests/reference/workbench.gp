\\ Writes tests/vectors/workbench.json: pairings, logarithms, (x, y) chains and duals, all by
\\ PARI/GP's own functions on Weierstrass curves. From the root of the repository:
\\   gp -q -f < tests/reference/workbench.gp > tests/vectors/workbench.json
\\ Field elements are written as gp prints them, so the tests also read gp's text.

default(debugmem, 0);
default(parisizemax, 2^30);
read("tests/reference/sidh.gp");
setrand(1);

quoted(x) = Str("\"", x, "\"");
list(items) = Str("[", strjoin(items, ", "), "]");
texts(values) = list(apply(quoted, values));
object(pairs) = Str("{", strjoin([Str(quoted(f[1]), ": ", f[2]) | f <- pairs], ",\n"), "}");

\\ A Weierstrass curve gets its Edwards model from a point T of order 4 that is to be (0, y0).
\\ edwards_curve gives [a, d], and edwards_point gives [x, y] for a point of order above 4.
edwards_curve(E, T, y0) = {
  my(X0 = ellmul(E, T, 2)[1]);
  [1, to_d((E.a2 + 3 * X0) / (T[1] - X0))] / y0^2;
}

edwards_point(E, T, y0, R) = {
  my(X0 = ellmul(E, T, 2)[1], u = (R[1] - X0) / (T[1] - X0));
  [to_x(u), y0 * u * T[2] / R[2]];
}

order_exactly(E, R, N) = prod(k = 1, omega(N), ellmul(E, R, N / factor(N)[k, 1]) != [0]);
torsion_point(E, N) = my(R); until(order_exactly(E, R, N), R = ellmul(E, random(E), (p + 1) / N)); R;
generic_point(E) = my(R); until(order_exactly(E, R, p + 1), R = random(E)); R;

torsion_basis(E, N) = {
  my(P = torsion_point(E, N), Q);
  until(fforder(ellweilpairing(E, P, Q, N), N) == N, Q = torsion_point(E, N));
  [P, Q];
}

\\ [codomain, images] for a kernel <K> of smooth order N.
isogeny(E, K, N, pts) = {
  my(f = factor(N), r = [E, concat([K], pts)]);
  for(k = 1, #f~,
    N /= f[k, 1]^f[k, 2];
    r = walk(r[1], ellmul(r[1], r[2][1], N), f[k, 1], f[k, 2], r[2]));
  [r[1], r[2][^1]];
}

\\ Theorem 2 takes (0, y0) to (0, y0 / a^s) for the degree 2s + 1, which fixes the codomain's model
\\ and the sign of y. The dual has the kernel <phi(Q)>, and takes that point on to [N](0, y0).
chain(E, T, y0, P, Q, N) = {
  my(R = generic_point(E), y1 = y0^N, r, E1, T1, S, back);
  r = isogeny(E, P, N, [T, R, Q]);
  [E1, T1, S] = [r[1], r[2][1], generic_point(r[1])];
  back = isogeny(E1, r[2][3], N, [T1, S]);
  [["point", texts(edwards_point(E, T, y0, R))],
   ["codomain", texts(edwards_curve(E1, T1, y1))],
   ["image", texts(edwards_point(E1, T1, y1, r[2][2]))],
   ["dual_point", texts(edwards_point(E1, T1, y1, S))],
   ["dual_image", texts(edwards_point(back[1], back[2][1], y0 * (-1)^(N \ 2), back[2][2]))]];
}

case(E, T, y0, N) = {
  my([P, Q] = torsion_basis(E, N), R = generic_point(E), g = ellweilpairing(E, P, Q, N), h, S, C);
  my(text = V -> texts(edwards_point(E, T, y0, V)), tate = V -> elltatepairing(E, P, V, N)^((p^2 - 1) / N));
  [h, S, C] = [random(ii)^((p^2 - 1) / N), torsion_point(E, N), ellmul(E, P, 7 + 30 * random(N))];
  object(concat([
    ["curve", texts(edwards_curve(E, T, y0))], ["order", list([list(Vec(f)) | f <- Col(factor(N))])],
    ["p", text(P)], ["q", text(Q)], ["weil", quoted(g)],
    ["any", text(R)], ["tate", quoted(tate(R))], ["self_tate", quoted(tate(P))],
    ["power", quoted(h)], ["log", quoted(fflog(h, g, N))],
    ["multiple", text(C)], ["point_log", quoted(elllog(E, C, P, N))],
    ["combination", text(S)],
    ["coordinates", texts([fflog(ellweilpairing(E, V[1], V[2], N), g, N) | V <- [[S, Q], [P, S]]])]],
    if(N % 2, chain(E, T, y0, P, Q, N), [])));
}

\\ The starting curve, with j = 1728 and a = 1, and a curve further out with a random a.
cases(k, m, n) = {
  my(E, T, r, y0);
  setup(k, m, n);
  ii = ffgen(Mod(1, p) * ('i^2 + 1), 'i);
  E = model(0, 1);
  T = point(E, ii^0);
  r = isogeny(E, torsion_point(E, 225), 225, [T]);
  y0 = random(ii);
  list(concat(
    [case(E, T, ii^0, 3^m)],
    [case(r[1], r[2][1], y0, N) | N <- [5^n, 3^3 * 5^2, 2^k * 3^2 * 5]]));
}

\\ Every pairing of E_{a,d} over a small prime field. Points are on y^2 = x^3 + a4 x + a6, and []
\\ is the identity. For each n there is a row for each point that n kills.
small(q, a, d) = {
  my(root = Mod(a + d, q) / 6, a4 = (Mod(a - d, q) / 4)^2 - 3 * root^2, E, pts = [[0]], tables = []);
  E = ellinit([a4, -root * (root^2 + a4)]);
  for(x = 0, q - 1, foreach(ellordinate(E, Mod(x, q)), y, pts = concat(pts, [[Mod(x, q), y]])));
  fordiv(#pts, n,
    my(killed = [P | P <- pts, ellmul(E, P, n) == [0]]);
    if(n > 1 && (q - 1) % n == 0,
      tables = concat(tables, [object([["n", n],
        ["weil", Str([[lift(ellweilpairing(E, P, Q, n)) | Q <- killed] | P <- killed])],
        ["tate", Str([[lift(elltatepairing(E, P, Q, n)^((q - 1) / n)) | Q <- pts] | P <- killed])]])])));
  object([["p", q], ["a", a], ["d", d], ["points", Str([if(#P == 1, [], lift(P)) | P <- pts])], ["tables", list(tables)]]);
}

\\ One curve for each group structure and each character of a and of a - d.
small_curves(q) = {
  my(seen = Map(), found = [], key);
  for(a = 1, q - 1, for(d = 1, q - 1, if(a != d,
    key = [ellgroup(ellinit([0, 2 * (a + d), 0, (a - d)^2, 0], q)), kronecker(a, q), kronecker(a - d, q)];
    if(!mapisdefined(seen, key) && (q == 13 || (#key[1] == 2 && key[1][2] > 2)),
      mapput(seen, key, 1);
      found = concat(found, [small(q, a, d)])))));
  found;
}

{
  print(object([
    ["p12", cases(2, 3, 2)], ["p104", cases(3, 31, 22)], ["p763", cases(2, 238, 165)],
    ["small", list(concat(small_curves(13), small_curves(37)))]]));
}
