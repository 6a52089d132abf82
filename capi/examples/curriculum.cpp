// Puts 18 courses into 5 terms, each after its prerequisites, with the credits as even as can be.
// Usage: curriculum [THREADS]

#include <equipoise/gecode.hh>
#include <gecode/search.hh>

#include <cstdlib>
#include <iostream>
#include <numeric>

using namespace Gecode;

const int TERMS = 5;
const std::vector<int> CREDITS = {6, 5, 4, 6, 3, 5, 4, 2, 6, 3, 5, 4, 3, 6, 2, 4, 5, 9};
const std::vector<std::pair<int, int>> BEFORE = {{0, 3},  {3, 8},  {8, 13},  {13, 17}, {1, 5}, {5, 10},
                                                 {10, 16}, {2, 6}, {6, 11},  {11, 15}, {4, 9}, {9, 12},
                                                 {0, 5},  {6, 13}, {16, 17}, {15, 17}, {7, 14}};

struct Curriculum : Space {
  IntVarArray term, load;
  IntVar cost;

  Curriculum() : term(*this, CREDITS.size(), 0, TERMS - 1), load(*this, TERMS, 0, 30), cost(*this, 0, 100000) {
    const int total = std::accumulate(CREDITS.begin(), CREDITS.end(), 0);
    binpacking(*this, load, term, IntArgs(CREDITS));
    for (const auto& pair : BEFORE) rel(*this, term[pair.first], IRT_LE, term[pair.second]);
    Equipoise::spread(*this, load, IntVar(*this, total, total), cost);
    Equipoise::balance_star(*this, term, IntSet(0, TERMS - 1), IntVar(*this, 2, 2));
    branch(*this, term, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
    branch(*this, cost, INT_VAL_MIN());
  }

  Curriculum(Curriculum& other) : Space(other) {
    term.update(*this, other.term);
    load.update(*this, other.load);
    cost.update(*this, other.cost);
  }

  Space* copy() override { return new Curriculum(*this); }

  void constrain(const Space& best) override {
    rel(*this, cost, IRT_LE, static_cast<const Curriculum&>(best).cost.val());
  }
};

int main(int count, char** arguments) {
  Search::Options options;
  options.threads = count > 1 ? std::atoi(arguments[1]) : 1;
  Curriculum model;
  BAB<Curriculum> search(&model, options);
  std::unique_ptr<Curriculum> best;
  while (Curriculum* better = search.next()) best.reset(better);
  if (!best) return 1;
  std::cout << "terms " << best->term << "\ncredits " << best->load << "\nspread " << best->cost << "\n";
}
