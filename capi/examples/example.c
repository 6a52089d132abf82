// Propagates one constraint, explains a change, and shows an error.

#include <equipoise.h>
#include <inttypes.h>
#include <stdio.h>

static void print(EquipoiseFact fact) {
  const char* ops[] = {">=", "<=", "!=", "="};
  if (fact.var >= 0) printf(" x%" PRId64, fact.var);
  else printf(fact.var == EQUIPOISE_SUM ? " sum" : " cost");
  printf(" %s %" PRId64 ";", ops[fact.op], fact.value);
}

int main(void) {
  EquipoiseConstraint spread = {.measure = "spread", .scale = 100};
  EquipoisePropagator* propagator;
  if (equipoise_new(&spread, &propagator) != EQUIPOISE_OK) return 1;

  EquipoiseInterval x[] = {{0, 0}, {0, 4}, {2, 3}, {4, 6}};
  EquipoiseDomains domains = {.count = 4, .x = x, .sum = {6, 10}, .cost = {0, 400}};
  EquipoiseSnapshot* snapshot = equipoise_snapshot_new();
  if (equipoise_narrow(propagator, &domains, true, snapshot) != EQUIPOISE_OK) return 1;

  EquipoiseFacts changes = equipoise_changes(snapshot), premises;
  for (size_t i = 0; i < changes.count; i++) {
    if (equipoise_explain(propagator, snapshot, &changes.items[i], &premises) != EQUIPOISE_OK) return 1;
    print(changes.items[i]);
    printf(" because");
    for (size_t j = 0; j < premises.count; j++) print(premises.items[j]);
    printf("\n");
  }

  x[1].hi = INT64_MAX;
  if (equipoise_narrow(propagator, &domains, true, snapshot) < 0) printf(" %s\n", equipoise_message());

  equipoise_snapshot_free(snapshot);
  equipoise_free(propagator);
  return 0;
}
