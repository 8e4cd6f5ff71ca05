s = [1 2]; t = [2 3];
A = sparse(s, t, 1, 3, 3);
B = A + A';
M = zeros(3);
for i = 1:3, M(i, 1)++; end
G = graph(s, t);
G = G.addedge(1, 3);
G.rmedge(1, 2);
[a b] = size(A);
