// The Gecode propagator as a solver of the line protocol, for `equipoise check`. A push clones the
// space, as Gecode's search does.

#include <equipoise/gecode.hh>
#include <nlohmann/json.hpp>

#include <iostream>

using namespace Gecode;
using nlohmann::json;

// Gecode's integers have 32 bits.
struct TooWide {};

static int narrow(const json& value) {
  if (value < Int::Limits::min || value > Int::Limits::max) throw TooWide();
  return value.get<int>();
}

static IntSet domain(const json& given) {
  std::vector<std::pair<int, int>> runs;
  auto add = [&](const json& pair) {
    runs.emplace_back(pair[0].is_null() ? Int::Limits::min : narrow(pair[0]),
                      pair[1].is_null() ? Int::Limits::max : narrow(pair[1]));
  };
  if (given.is_null()) add({nullptr, nullptr});
  else if (given.is_array()) add(given);
  else if (given.contains("ranges")) for (const json& pair : given["ranges"]) add(pair);
  else for (const json& value : given["set"]) add({value, value});
  return IntSet(static_cast<const std::vector<std::pair<int, int>>&>(runs));
}

static json written(IntVar var) {
  json ranges = json::array();
  for (IntVarRanges run(var); run(); ++run) ranges.push_back({run.min(), run.max()});
  return {{"ranges", ranges}};
}

struct Model : Space {
  IntVarArray x;
  IntVar sum, cost;

  explicit Model(json& line) : x(*this, line["x"].size()), sum(*this, domain(nullptr)), cost(*this, domain(nullptr)) {
    for (IntVar& var : x) var = IntVar(*this, domain(nullptr));
    for (const json& pair : line["same"]) x[pair[1].get<int>()] = x[pair[0].get<int>()];
    restrict(line.contains("root") ? line["root"] : line);
    const std::string name = line["constraint"], tie = line.value("relation", "at_most");
    const IntRelType relation = tie == "at_most" ? IRT_LQ : tie == "equal" ? IRT_EQ : IRT_GQ;
    const int64_t scale = line.value("scale", int64_t{0});
    IntArgs over, weights;
    for (const json& value : line["over"]) over << narrow(value);
    for (const json& weight : line["weights"]) weights << narrow(weight);
    if (name == "deviation") Equipoise::deviation(*this, x, sum, cost, relation);
    else if (name == "spread") Equipoise::spread(*this, x, sum, cost, relation, scale);
    else if (name == "gini") Equipoise::gini(*this, x, sum, cost, relation, scale);
    else if (name == "max_deviation") Equipoise::max_deviation(*this, x, sum, cost, relation);
    else if (name == "off_mean") Equipoise::off_mean(*this, x, sum, cost, relation);
    else if (name == "range") Equipoise::range(*this, x, sum, cost, relation);
    else if (name == "balance") Equipoise::balance(*this, x, cost, relation);
    else if (name == "balance_star") Equipoise::balance_star(*this, x, IntSet(over), cost, relation, weights);
    else throw std::runtime_error("unknown constraint " + name);
  }

  Model(Model& other) : Space(other) {
    x.update(*this, other.x);
    sum.update(*this, other.sum);
    cost.update(*this, other.cost);
  }

  Space* copy() override { return new Model(*this); }

  void restrict(json& domains) {
    for (int i = 0; i < x.size(); i++) dom(*this, x[i], domain(domains["x"][i]));
    dom(*this, sum, domain(domains["sum"]));
    dom(*this, cost, domain(domains["cost"]));
  }
};

// The present space is the last, and those before it were pushed.
static json answer(json& line, std::vector<std::unique_ptr<Model>>& spaces) {
  if (!line.contains("after")) {
    spaces.clear();
    spaces.emplace_back(new Model(line));
    spaces.back()->status();
  }
  if (spaces.empty()) throw TooWide();
  for (const json& step : line["after"]) {
    if (step == "pop") spaces.pop_back();
    else spaces.emplace_back(static_cast<Model*>(spaces.back()->clone()));
  }
  Model& model = *spaces.back();
  model.restrict(line);
  if (model.status() == SS_FAILED) return {{"status", "fail"}};
  json left = {{"status", "ok"}, {"x", json::array()}, {"cost", written(model.cost)}};
  for (IntVar var : model.x) left["x"].push_back(written(var));
  if (line["constraint"].get<std::string>().rfind("balance", 0) != 0) left["sum"] = written(model.sum);
  return left;
}

int main() {
  std::vector<std::unique_ptr<Model>> spaces;
  for (std::string text; std::getline(std::cin, text);) {
    json line = json::parse(text);
    try {
      std::cout << answer(line, spaces) << std::endl;
    } catch (TooWide) {
      spaces.clear();
      std::cout << R"({"status": "unsupported"})" << std::endl;
    }
  }
}
