// Equipoise's eight balancing constraints for Gecode 6, in C++11. Link with
//
//     $(pkg-config --cflags --libs equipoise) -lgecodesearch -lgecodeint -lgecodekernel -lgecodesupport
//
// Each function ties a measure of x to cost: by default it is at most cost (IRT_LQ), and IRT_EQ and
// IRT_GQ are the other relations. `sum` equals the sum of x: give it all that the model knows.
// A bad argument throws Equipoise::Error.

#ifndef EQUIPOISE_GECODE_HH
#define EQUIPOISE_GECODE_HH

#include <equipoise.h>
#include <gecode/int.hh>

#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

namespace Equipoise {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace Detail {

using Gecode::Int::IntView;

inline EquipoiseStatus checked(EquipoiseStatus status) {
  if (status < 0) throw Error(std::string("equipoise: ") + equipoise_message());
  return status;
}

// A propagator of the library with its buffers.
struct Worker {
  std::unique_ptr<EquipoisePropagator, decltype(&equipoise_free)> propagator;
  std::unique_ptr<EquipoiseSnapshot, decltype(&equipoise_snapshot_free)> snapshot;
  std::vector<EquipoiseInterval> runs;
  std::vector<size_t> ends;

  explicit Worker(EquipoisePropagator* owned)
      : propagator(owned, equipoise_free), snapshot(equipoise_snapshot_new(), equipoise_snapshot_free) {}
};

// A worker keeps nothing that search could make wrong, so all clones of a space share a pool of
// them. It grows to one for each thread that propagates at the same time.
class Pool {
  Worker pattern;
  std::mutex mutex;
  std::vector<std::unique_ptr<Worker>> idle;

public:
  explicit Pool(EquipoisePropagator* owned) : pattern(owned) {}

  std::unique_ptr<Worker> take() {
    std::lock_guard<std::mutex> lock(mutex);
    if (idle.empty()) return std::unique_ptr<Worker>(new Worker(equipoise_clone(pattern.propagator.get())));
    std::unique_ptr<Worker> worker = std::move(idle.back());
    idle.pop_back();
    return worker;
  }

  void give_back(std::unique_ptr<Worker> worker) {
    std::lock_guard<std::mutex> lock(mutex);
    idle.push_back(std::move(worker));
  }
};

class Balancing : public Gecode::Propagator {
  Gecode::ViewArray<IntView> x;
  // In the balance family, `sum` is the cost again and is not read.
  IntView sum, bound;
  bool numeric;
  std::shared_ptr<Pool> pool;

  Gecode::PropCond condition() const { return numeric ? Gecode::Int::PC_INT_BND : Gecode::Int::PC_INT_DOM; }

  IntView view(EquipoiseVar var) const {
    return var == EQUIPOISE_SUM ? sum : var == EQUIPOISE_COST ? bound : x[static_cast<int>(var)];
  }

  EquipoiseStatus narrow(Worker& worker) const {
    worker.runs.clear();
    worker.ends.clear();
    for (int i = 0; i < x.size(); i++) {
      if (numeric) {
        worker.runs.push_back({x[i].min(), x[i].max()});
        continue;
      }
      for (Gecode::Int::ViewRanges<IntView> run(x[i]); run(); ++run) worker.runs.push_back({run.min(), run.max()});
      worker.ends.push_back(worker.runs.size());
    }
    const EquipoiseDomains domains = {static_cast<size_t>(x.size()), worker.runs.data(),
                                      numeric ? nullptr : worker.ends.data(), {sum.min(), sum.max()},
                                      {bound.min(), bound.max()}};
    return checked(equipoise_narrow(worker.propagator.get(), &domains, false, worker.snapshot.get()));
  }

  // Changes lie within the domains that were read, so their values fit an int.
  bool apply(Gecode::Space& home, const EquipoiseFacts changes, bool& changed) {
    for (size_t i = 0; i < changes.count; i++) {
      const EquipoiseFact& change = changes.items[i];
      const int value = static_cast<int>(change.value);
      Gecode::Iter::Ranges::Singleton run(value, static_cast<int>(change.last));
      IntView var = view(change.var);
      const Gecode::ModEvent event = change.op == EQUIPOISE_AT_LEAST  ? var.gq(home, value)
                                     : change.op == EQUIPOISE_AT_MOST ? var.lq(home, value)
                                                                      : var.minus_r(home, run, false);
      if (Gecode::me_failed(event)) return false;
      changed |= Gecode::me_modified(event);
    }
    return true;
  }

public:
  Balancing(Gecode::Home home, Gecode::ViewArray<IntView>& x, IntView sum, IntView bound, bool numeric,
            std::shared_ptr<Pool> pool)
      : Propagator(home), x(x), sum(sum), bound(bound), numeric(numeric), pool(std::move(pool)) {
    home.notice(*this, Gecode::AP_DISPOSE);
    this->x.subscribe(home, *this, condition());
    this->sum.subscribe(home, *this, Gecode::Int::PC_INT_BND);
    this->bound.subscribe(home, *this, Gecode::Int::PC_INT_BND);
    IntView::schedule(home, *this, Gecode::Int::ME_INT_BND);
  }

  Balancing(Gecode::Space& home, Balancing& other) : Propagator(home, other), numeric(other.numeric), pool(other.pool) {
    x.update(home, other.x);
    sum.update(home, other.sum);
    bound.update(home, other.bound);
  }

  Gecode::Propagator* copy(Gecode::Space& home) override { return new (home) Balancing(home, *this); }

  Gecode::PropCost cost(const Gecode::Space&, const Gecode::ModEventDelta&) const override {
    return numeric ? Gecode::PropCost::linear(Gecode::PropCost::HI, x.size())
                   : Gecode::PropCost::quadratic(Gecode::PropCost::LO, x.size());
  }

  void reschedule(Gecode::Space& home) override { IntView::schedule(home, *this, Gecode::Int::ME_INT_BND); }

  size_t dispose(Gecode::Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    x.cancel(home, *this, condition());
    sum.cancel(home, *this, Gecode::Int::PC_INT_BND);
    bound.cancel(home, *this, Gecode::Int::PC_INT_BND);
    pool.~shared_ptr();
    Propagator::dispose(home);
    return sizeof(*this);
  }

  // A bound may fall into a hole, and a variable may be given twice, so rounds go on until one
  // changes nothing. A round that began with x fixed is exact, and ends the propagator's work.
  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    std::unique_ptr<Worker> worker = pool->take();
    bool consistent = true, changed = true, fixed = false;
    while (consistent && changed) {
      changed = false;
      fixed = x.assigned();
      consistent = narrow(*worker) == EQUIPOISE_OK && apply(home, equipoise_changes(worker->snapshot.get()), changed);
    }
    pool->give_back(std::move(worker));
    if (!consistent) return Gecode::ES_FAILED;
    return fixed ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }
};

inline const char* relation_name(Gecode::IntRelType relation) {
  switch (relation) {
    case Gecode::IRT_LQ: return "at_most";
    case Gecode::IRT_EQ: return "equal";
    case Gecode::IRT_GQ: return "at_least";
    default: throw Error("equipoise: the relation must be IRT_LQ, IRT_EQ or IRT_GQ");
  }
}

// Posts `constraint`, whose measure has a sum unless that is null.
inline void post(Gecode::Home home, EquipoiseConstraint constraint, const Gecode::IntVarArgs& x,
                 const Gecode::IntVar* sum, Gecode::IntVar cost, Gecode::IntRelType relation) {
  constraint.relation = relation_name(relation);
  EquipoisePropagator* propagator = nullptr;
  checked(equipoise_new(&constraint, &propagator));
  std::shared_ptr<Pool> pool = std::make_shared<Pool>(propagator);
  if (home.failed()) return;
  Gecode::PostInfo info(home);
  Gecode::ViewArray<IntView> views(home, x);
  new (home) Balancing(home, views, sum ? *sum : cost, cost, sum != nullptr, std::move(pool));
}

inline EquipoiseConstraint measure(const char* name, int64_t scale = 0) {
  return {name, nullptr, nullptr, scale, nullptr, 0, nullptr, 0};
}

}  // namespace Detail

// The sum of |n * x[i] - sum|.
inline void deviation(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                      Gecode::IntRelType relation = Gecode::IRT_LQ) {
  Detail::post(home, Detail::measure("deviation"), x, &sum, cost, relation);
}

// The variance times `scale`, rounded down. The scale 0 means n * n, which rounds nothing.
inline void spread(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                   Gecode::IntRelType relation = Gecode::IRT_LQ, int64_t scale = 0) {
  Detail::post(home, Detail::measure("spread", scale), x, &sum, cost, relation);
}

// The Gini coefficient times `scale`, rounded down. The scale 0 means 10000. No x[i] is negative.
inline void gini(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                 Gecode::IntRelType relation = Gecode::IRT_LQ, int64_t scale = 0) {
  Detail::post(home, Detail::measure("gini", scale), x, &sum, cost, relation);
}

// The greatest |n * x[i] - sum|.
inline void max_deviation(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                          Gecode::IntRelType relation = Gecode::IRT_LQ) {
  Detail::post(home, Detail::measure("max_deviation"), x, &sum, cost, relation);
}

// How many x[i] differ from the mean.
inline void off_mean(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                     Gecode::IntRelType relation = Gecode::IRT_LQ) {
  Detail::post(home, Detail::measure("off_mean"), x, &sum, cost, relation);
}

// The greatest x[i] minus the least.
inline void range(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar sum, Gecode::IntVar cost,
                  Gecode::IntRelType relation = Gecode::IRT_LQ) {
  Detail::post(home, Detail::measure("range"), x, &sum, cost, relation);
}

// Most minus fewest occurrences, over the values that are used.
inline void balance(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar cost,
                    Gecode::IntRelType relation = Gecode::IRT_LQ) {
  Detail::post(home, Detail::measure("balance"), x, nullptr, cost, relation);
}

// The same over the values `over`, used or not, to which x is restricted. With `weights`, x[i]
// counts weights[i] times.
inline void balance_star(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntSet& over,
                         Gecode::IntVar cost, Gecode::IntRelType relation = Gecode::IRT_LQ,
                         const Gecode::IntArgs& weights = Gecode::IntArgs()) {
  if (weights.size() != 0 && weights.size() != x.size()) throw Error("equipoise: x and weights differ in length");
  if (over.size() > 1000000) throw Error("equipoise: over has more than 1000000 values");
  std::vector<int64_t> values, wide(weights.begin(), weights.end());
  for (Gecode::IntSetValues value(over); value(); ++value) values.push_back(value.val());
  const EquipoiseConstraint constraint = {"balance_star", nullptr, nullptr,     0,
                                          values.data(),  values.size(), wide.data(), wide.size()};
  Detail::post(home, constraint, x, nullptr, cost, relation);
}

}  // namespace Equipoise

#endif
