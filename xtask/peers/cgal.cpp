// Prints the seconds that CGAL takes for one exact viewshed per viewpoint, by triangular expansion.
// Reading the files and triangulating are not timed.
//
// Usage: cgal PROFILE.csv VIEWPOINTS.csv HEIGHT, with integer coordinates and viewpoints on vertices.
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <string>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Kernel>>;
using Point = Kernel::Point_2;
using Segment = Kernel::Segment_2;
using Heights = std::map<double, double>;

static std::ifstream open_past_header(const char* path) {
  std::ifstream file(path);
  std::string header;
  std::getline(file, header);
  return file;
}

// Encloses the air between the ground and a level lid, and gives that face.
static Arrangement::Face_handle enclose(Arrangement& scene, const Heights& ground, double lid) {
  const Point top_left(ground.begin()->first, lid), top_right(ground.rbegin()->first, lid);
  const auto start = scene.insert_in_face_interior(top_left, scene.unbounded_face());
  auto tip = start;
  const auto extend = [&](const Point& next) {
    const auto vertex = scene.insert_in_face_interior(next, scene.unbounded_face());
    scene.insert_at_vertices(Segment(tip->point(), next), tip, vertex);
    tip = vertex;
  };
  for (const auto& [x, y] : ground) extend(Point(x, y));
  extend(top_right);
  const auto closing = scene.insert_at_vertices(Segment(top_left, top_right), start, tip);
  return closing->face()->is_unbounded() ? closing->twin()->face() : closing->face();
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const double mast = std::stod(argv[3]);
  Heights ground;
  double x, y, summit = -1e300;
  char comma;
  for (auto profile = open_past_header(argv[1]); profile >> x >> comma >> y;) {
    ground.emplace_hint(ground.end(), x, y);
    summit = std::max(summit, y);
  }
  std::vector<Point> eyes;
  for (auto feet = open_past_header(argv[2]); feet >> x;) eyes.emplace_back(x, ground.at(x) + mast);

  Arrangement scene;
  const auto air = enclose(scene, ground, summit + mast + 1);
  const CGAL::Triangular_expansion_visibility_2<Arrangement, CGAL::Tag_false> visibility(scene);

  const auto started = std::chrono::steady_clock::now();
  for (const Point& eye : eyes) {
    Arrangement viewshed;
    visibility.compute_visibility(eye, air, viewshed);
    if (viewshed.is_empty()) return 1;
  }
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count() << '\n';
}
