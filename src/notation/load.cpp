#include "notation/load.hpp"

#include <fmt/format.h>

#include <set>
#include <system_error>
#include <utility>

#include "notation/peg.hpp"
#include "notation/readers.hpp"
#include "support/sorted.hpp"
#include "text/files.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

namespace fs = std::filesystem;

/// The sign that defines the first rule tells the notations apart.
Notation detect(const text::Source& source) {
  using namespace peg;  // NOLINT(google-build-using-namespace)
  using comment = sor<seq<string<'(', '*'>, until<string<'*', ')'>>>,
                      seq<string<'/', '*'>, until<string<'*', '/'>>>>;
  using w3c = seq<star<sor<comment, not_one<'%', '=', ':'>, seq<one<':'>, not_at<one<':'>>>>>,
                  string<':', ':', '='>>;
  Input input(source.all());
  return parse<w3c>(input) ? Notation::w3c : Notation::readback;
}

fs::path identity(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(path, ignored);
}

class Loader {
 public:
  Loader(const LoadOptions& options, text::Sources& sources, text::Diagnostics& diagnostics)
      : options_(options), sources_(sources), diagnostics_(diagnostics) {}

  grammar::Document run(const text::Source& source) && {
    document_.file = source.name();
    read(source, options_.notation ? *options_.notation : detect(source));
    return std::move(document_);
  }

 private:
  void read(const text::Source& source, Notation notation) {
    open_.push_back(identity(source.name()));
    const Reading reading{source, document_, diagnostics_,
                          [&](const grammar::Name& file) { import_file(source, file); }};
    switch (notation) {
      case Notation::readback:
      case Notation::wirth: read_native(reading); break;
      case Notation::w3c: read_w3c(reading); break;
    }
    open_.pop_back();
  }

  /// A file that two others import is read once.
  void import_file(const text::Source& importer, const grammar::Name& file) {
    const fs::path path = locate(importer, file);
    if (contains(open_, identity(path))) {
      text::fail(file.span, "import",
                 text::visible(file.text) + " imports itself by way of this line");
    }
    text::blame(file.span, [&] {
      enforce_limit(open_.size(), limits::kImportDepth, "imports within imports");
    });
    if (!imported_.insert(identity(path)).second) return;
    const text::Source& source = text::read_source(sources_, path, file.span);
    read(source, detect(source));
  }

  /// A binding may have the name of the report that it imports, so a file never finds itself.
  fs::path locate(const text::Source& importer, const grammar::Name& file) const {
    std::vector<fs::path> folders{fs::path(importer.name()).parent_path()};
    append(folders, options_.import_paths);
    std::vector<std::string> tried;
    bool found_itself = false;
    for (const fs::path& folder : folders) {
      fs::path path = folder / file.text;
      std::error_code ignored;
      const bool is_itself = identity(path) == open_.back();
      if (!is_itself && fs::exists(path, ignored)) return path;
      found_itself = found_itself || is_itself;
      tried.push_back(text::visible(folder.empty() ? "." : folder.string()));
    }
    text::fail(
        file.span, "import",
        fmt::format("cannot find {}{} in {}; -I adds a folder to look in", text::visible(file.text),
                    found_itself ? ", other than this file itself," : "",
                    text::listed(tried, "or")));
  }

  const LoadOptions& options_;
  text::Sources& sources_;
  text::Diagnostics& diagnostics_;
  grammar::Document document_;
  std::vector<fs::path> open_;
  std::set<fs::path> imported_;
};

}  // namespace

grammar::Document load(const text::Source& source, const LoadOptions& options,
                       text::Sources& sources, text::Diagnostics& diagnostics) {
  return Loader(options, sources, diagnostics).run(source);
}

}  // namespace readback::notation
