#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/output.hpp"

namespace iabc {
namespace {

bool is_picture(std::string_view extension) {
  return is_one_of(extension, {".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp", ".pdf",
                               ".eps", ".ps", ".emf"});
}

bool promises_another_kind(std::string_view extension, FileKind kind) {
  if (extension == ".svg") return kind != FileKind::svg;
  // A browser shows bare SVG under such a name too.
  if (extension == ".html" || extension == ".htm") return kind != FileKind::html && kind != FileKind::svg;
  if (extension == ".csv") return kind != FileKind::csv && kind != FileKind::text;
  if (is_one_of(extension, {".tsv", ".json", ".jsonl", ".md", ".tex", ".graphml", ".gml", ".dot"}))
    return kind != FileKind::text;
  return is_picture(extension) ||
         is_one_of(extension, {".xlsx", ".xls", ".ods", ".docx", ".pptx", ".parquet", ".npy", ".npz", ".mat",
                               ".h5", ".hdf5", ".pkl", ".zip", ".gz", ".svgz", ".bz2", ".xz", ".zst"});
}

}  // namespace

void require_fitting_name(const std::string& path, FileKind kind) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (!promises_another_kind(extension, kind)) return;
  constexpr std::array ways_out{"SVG; end its name in .svg", "HTML; end its name in .html",
                                "CSV; end its name in .csv", "plain text; choose another name"};
  const char* const conversion = !is_picture(extension)   ? ""
                                 : kind == FileKind::svg  ? ". rsvg-convert or Inkscape can then convert it"
                                 : kind == FileKind::html ? ". A browser can then print it to PDF"
                                                          : "";
  throw InputError(path, 0,
                   fmt::format("iabc cannot write {} here. The file would be {}{}", extension,
                               ways_out.at(static_cast<std::size_t>(kind)), conversion));
}

}  // namespace iabc
