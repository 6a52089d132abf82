// Every kind of bad input gets its status and a message that names the cause.

#undef NDEBUG
#include <assert.h>
#include <equipoise.h>
#include <string.h>

#define EXPECT(call, status, text) assert((call) == (status) && strstr(equipoise_message(), text))

static EquipoiseStatus make(EquipoiseConstraint constraint) {
  EquipoisePropagator* made = (EquipoisePropagator*)&constraint;
  const EquipoiseStatus status = equipoise_new(&constraint, &made);
  assert((made != NULL) == (status == EQUIPOISE_OK));
  equipoise_free(made);
  return status;
}
#define MAKE(...) make((EquipoiseConstraint){__VA_ARGS__})

int main(void) {
  const int64_t over[] = {1, 2, 3}, negative[] = {-1};
  assert(strlen(equipoise_version()) >= 5 && *equipoise_message() == 0);
  assert(MAKE(.measure = "GINI", .relation = "equal", .algorithm = "chop") == EQUIPOISE_OK);
  EXPECT(MAKE(.scale = 1), EQUIPOISE_BAD_ARGUMENT, "measure is null");
  EXPECT(MAKE(.measure = "variance"), EQUIPOISE_BAD_ARGUMENT, "`variance`: give one of deviation, spread");
  EXPECT(MAKE(.measure = "range", .relation = "\xff"), EQUIPOISE_BAD_ARGUMENT, "unknown relation");
  EXPECT(MAKE(.measure = "range", .scale = 2), EQUIPOISE_BAD_ARGUMENT, "range has no scale");
  EXPECT(MAKE(.measure = "gini", .scale = -2), EQUIPOISE_PAST_LIMIT, "scale -2");
  EXPECT(MAKE(.measure = "range", .algorithm = "chop"), EQUIPOISE_UNSUPPORTED, "chop for range");
  EXPECT(MAKE(.measure = "balance_star", .over_count = 2), EQUIPOISE_BAD_ARGUMENT, "over is null");
  EXPECT(MAKE(.measure = "balance_star", .weights = negative, .weight_count = 1), EQUIPOISE_PAST_LIMIT, "weight -1");
  EXPECT(equipoise_new(NULL, NULL), EQUIPOISE_BAD_ARGUMENT, "is null");

  const EquipoiseConstraint star = {.measure = "balance_star", .over = over, .over_count = 3};
  EquipoisePropagator *original, *propagator;
  assert(equipoise_new(&star, &original) == EQUIPOISE_OK && !equipoise_clone(NULL));
  propagator = equipoise_clone(original);
  equipoise_free(original);
  EquipoiseSnapshot* snapshot = equipoise_snapshot_new();
  EquipoiseFacts premises;
  EXPECT(equipoise_explain(propagator, snapshot, NULL, &premises), EQUIPOISE_NOT_IMPLIED, "does not fail");

  // x = [2, {1, 3}, 1..3]
  EquipoiseInterval x[] = {{2, 2}, {3, 3}, {1, 1}, {1, 3}};
  size_t ends[] = {1, 3, 4};
  EquipoiseDomains domains = {.count = 3, .x = x, .ends = ends, .cost = {0, 0}};
  assert(equipoise_narrow(propagator, &domains, false, snapshot) == EQUIPOISE_OK);
  const EquipoiseFacts changes = equipoise_changes(snapshot);
  EquipoiseFact change = changes.items[0];
  assert(changes.count == 1 && change.var == 2 && change.op == EQUIPOISE_OUTSIDE && change.last == 2);
  assert(equipoise_explain(propagator, snapshot, &change, &premises) == EQUIPOISE_OK);
  assert(premises.count == 2 && premises.items[0].op == EQUIPOISE_EQUALS && premises.items[1].var == EQUIPOISE_COST);
  assert(equipoise_set_root(propagator, &domains) == EQUIPOISE_OK);
  assert(equipoise_explain(propagator, snapshot, &change, &premises) == EQUIPOISE_OK && premises.count == 0);
  change.var = 9;
  EXPECT(equipoise_explain(propagator, snapshot, &change, &premises), EQUIPOISE_NOT_IMPLIED, "x9 != 2");
  change.op = 77;
  EXPECT(equipoise_explain(propagator, snapshot, &change, &premises), EQUIPOISE_BAD_ARGUMENT, "no change");

  x[3] = x[0];
  assert(equipoise_narrow(propagator, &domains, true, snapshot) == EQUIPOISE_FAILED);
  ends[1] = 1;
  EXPECT(equipoise_narrow(propagator, &domains, true, snapshot), EQUIPOISE_EMPTY_DOMAIN, "x1");
  ends[1] = 0;
  EXPECT(equipoise_narrow(propagator, &domains, true, snapshot), EQUIPOISE_BAD_ARGUMENT, "ends[1]");
  domains.count = SIZE_MAX;
  EXPECT(equipoise_narrow(propagator, &domains, true, snapshot), EQUIPOISE_PAST_LIMIT, "variables");
  EXPECT(equipoise_narrow(propagator, NULL, true, snapshot), EQUIPOISE_BAD_ARGUMENT, "domains is null");
  EXPECT(equipoise_narrow(NULL, &domains, true, snapshot), EQUIPOISE_BAD_ARGUMENT, "propagator is null");
  EXPECT(equipoise_narrow(propagator, &domains, true, NULL), EQUIPOISE_BAD_ARGUMENT, "snapshot is null");
  assert(equipoise_changes(snapshot).count == 0 && equipoise_changes(NULL).count == 0);

  int64_t measure = -1;
  assert(equipoise_measure(propagator, over, 2, &measure) == EQUIPOISE_OK && measure == 1);
  assert(equipoise_measure(propagator, negative, 1, &measure) == EQUIPOISE_FAILED);
  equipoise_snapshot_free(snapshot);
  equipoise_snapshot_free(NULL);
  equipoise_free(propagator);
  return 0;
}
