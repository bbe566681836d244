// What 128-bit vectors can do natively: the Gibbs sweep of Markov chain clustering with six states and four clusters
// fixed at compile time, in single precision, with no log likelihood. Arguments: a wide CSV, and the index of the
// column of the first state. It prints the milliseconds a sweep.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <random>
#include <string>
#include <vector>

constexpr int STATES = 6, CELLS = STATES * STATES, CLUSTERS = 4, LANES = 4, SWEEPS = 1500;
using Floats = float __attribute__((vector_size(16)));
using Ints = int32_t __attribute__((vector_size(16)));
using Bits = uint32_t __attribute__((vector_size(16)));

struct Entry {
  int cell;
  float count;
};
using Unit = std::vector<Entry>;

std::vector<Unit> readUnits(const char* path, int firstState) {
  std::ifstream file(path);
  std::vector<Unit> units;
  std::string row;
  for (std::getline(file, row); std::getline(file, row);) {
    std::array<float, CELLS> counts{};
    int column = 0, from = -1;
    for (char letter : row) {
      column += letter == ',';
      if (column < firstState || letter < '0' || letter >= '0' + STATES) continue;
      if (from >= 0) counts[from * STATES + letter - '0']++;
      from = letter - '0';
    }
    units.emplace_back();
    for (int cell = 0; cell < CELLS; cell++)
      if (counts[cell] > 0) units.back().push_back({cell, counts[cell]});
  }
  units.resize(units.size() - units.size() % LANES);
  // Loops of equal length in a row are predicted.
  std::stable_sort(units.begin(), units.end(), [](const Unit& a, const Unit& b) { return a.size() < b.size(); });
  return units;
}

Floats larger(Floats a, Floats b) { return a > b ? a : b; }

Floats twoToThe(Floats power) {
  power = larger(power, Floats{} - 120);
  Floats shifted = power + 12582912.f, rest = power - (shifted - 12582912.f), sum = Floats{} + 1.5353362e-4f;
  for (float term : {1.3398874e-3f, 9.6184374e-3f, 5.5503325e-2f, 0.24022648f, 0.6931472f, 1.f}) sum = sum * rest + term;
  return (Floats)((Bits)sum + ((Bits)shifted << 23));
}

struct Sampler {
  std::vector<Entry> entries;
  std::vector<int> offsets{0}, clusterOf, drawn, movers;
  float totals[CLUSTERS][CELLS] = {}, sizes[CLUSTERS] = {};
  Floats logCells[CELLS], logSizes;
  std::mt19937_64 engine{2009};
  Bits bits{0x9e3779b9, 0x7f4a7c15, 0x85ebca6b, 0xc2b2ae35};

  explicit Sampler(const std::vector<Unit>& units) : drawn(units.size()), movers(units.size() + 1) {
    for (const Unit& unit : units) {
      int cluster = engine() % CLUSTERS;
      for (Entry entry : unit) entries.push_back(entry), totals[cluster][entry.cell] += entry.count;
      offsets.push_back(entries.size());
      clusterOf.push_back(cluster);
      sizes[cluster]++;
    }
  }

  double gamma(double shape) { return std::gamma_distribution<double>(shape)(engine); }

  void drawParameters() {
    for (int k = 0; k < CLUSTERS; k++) {
      logSizes[k] = std::log2(gamma(4 + sizes[k]));
      for (int row = 0; row < CELLS; row += STATES) {
        double draws[STATES], sum = 0;
        for (int to = 0; to < STATES; to++) sum += draws[to] = gamma(totals[k][row + to] + (to * STATES == row ? 2 : 1));
        for (int to = 0; to < STATES; to++) logCells[row + to][k] = std::log2(draws[to] / sum);
      }
    }
  }

  Ints drawFour(int first) {
    Floats byUnit[LANES], byCluster[CLUSTERS], passed[CLUSTERS], sum{};
    for (int lane = 0; lane < LANES; lane++) {
      Floats score = logSizes;
      for (int at = offsets[first + lane]; at < offsets[first + lane + 1]; at++)
        score += entries[at].count * logCells[entries[at].cell];
      byUnit[lane] = score;
    }
    for (int k = 0; k < CLUSTERS; k++) byCluster[k] = Floats{byUnit[0][k], byUnit[1][k], byUnit[2][k], byUnit[3][k]};
    Floats top = larger(larger(byCluster[0], byCluster[1]), larger(byCluster[2], byCluster[3]));
    for (int k = 0; k < CLUSTERS; k++) passed[k] = sum += twoToThe(byCluster[k] - top);
    bits ^= bits << 13, bits ^= bits >> 17, bits ^= bits << 5;
    Floats threshold = ((Floats)(bits >> 9 | 0x3f800000) - 1) * sum;
    return 0 - (passed[0] <= threshold) - (passed[1] <= threshold) - (passed[2] <= threshold);
  }

  void sweep() {
    drawParameters();
    int moved = 0;
    for (int first = 0, units = clusterOf.size(); first < units; first += LANES) {
      Ints four = drawFour(first);
      for (int lane = 0, unit = first; lane < LANES; lane++, unit++) {
        drawn[unit] = four[lane];
        movers[moved] = unit;
        moved += four[lane] != clusterOf[unit];
      }
    }
    for (int mover = 0; mover < moved; mover++) {
      int unit = movers[mover], from = clusterOf[unit], to = clusterOf[unit] = drawn[unit];
      sizes[from]--, sizes[to]++;
      for (int at = offsets[unit]; at < offsets[unit + 1]; at++) {
        Entry entry = entries[at];
        totals[from][entry.cell] -= entry.count, totals[to][entry.cell] += entry.count;
      }
    }
  }
};

int main(int, char** arguments) {
  Sampler sampler(readUnits(arguments[1], std::stoi(arguments[2])));
  for (int sweep = 0; sweep < 100; sweep++) sampler.sweep();
  auto began = std::chrono::steady_clock::now();
  for (int sweep = 0; sweep < SWEEPS; sweep++) sampler.sweep();
  std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - began;
  std::printf("%g ms a sweep; %g units in the first cluster\n", spent.count() / SWEEPS, sampler.sizes[0]);
}
