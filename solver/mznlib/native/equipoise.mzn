% The library is one folder up, so that other solvers can use it without these redefinitions.
include "../equipoise.mzn";
