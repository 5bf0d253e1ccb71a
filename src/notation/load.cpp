#include "notation/load.hpp"

#include <fmt/format.h>

#include <set>
#include <system_error>
#include <utility>

#include "grammar/idle_directives.hpp"
#include "notation/annex.hpp"
#include "notation/detect.hpp"
#include "notation/readers.hpp"
#include "support/sorted.hpp"
#include "text/files.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

namespace fs = std::filesystem;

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
    read(source, options_.notation);
    if (!abnf_files_.empty()) {
      std::string core_rules = link_abnf_names(document_, abnf_files_, diagnostics_);
      // They do not decide whether the grammar has a scanner.
      const bool is_scannerless = document_.is_scannerless;
      read_as(sources_.emplace_back("<core rules>", std::move(core_rules)), Notation::abnf, false);
      document_.is_scannerless = is_scannerless;
    }
    for (grammar::Definition& definition : document_.definitions) {
      definition.is_imported = definition.replaces || definition.name.span.source != own_;
    }
    for (const grammar::Directive& directive : document_.directives) {
      if (directive.keyword != "%scannerless" || !has_plain_abnf_) continue;
      diagnostics_.push_back(
          grammar::no_effect(directive.span, "the rules of ABNF read single characters anyway"));
    }
    return std::move(document_);
  }

 private:
  void read(const text::Source& source, std::optional<Notation> notation) {
    std::optional<Annex> annex;
    if (notation != Notation::readback) annex = find_annex(source.text());
    if (!notation) notation = annex ? annex->notation : detect(source);
    if (open_.empty()) document_.is_bare_report = notation != Notation::readback && !annex;
    if (open_.empty() && notation == Notation::readback) own_ = &source;
    read_as(source, *notation, annex.has_value());
    has_plain_abnf_ |= notation == Notation::abnf && !annex;
    if (!annex) return;
    read_as(sources_.emplace_back(source.name(), std::move(annex->directives)), Notation::readback,
            false);
  }

  void read_as(const text::Source& source, Notation notation, bool has_annex) {
    open_.push_back(identity(source.name()));
    const Reading reading{source, document_, diagnostics_,
                          [&](const grammar::Name& file) { import_file(source, file); }, has_annex};
    switch (notation) {
      case Notation::readback: read_native(reading); break;
      case Notation::yacc: read_yacc(reading); break;
      default: read_printed(reading, notation);
    }
    if (notation == Notation::abnf) abnf_files_.push_back(&source);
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
    read(text::add_grammar(sources_, path.string(), text::read_file(path, file.span), diagnostics_),
         std::nullopt);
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
  const text::Source* own_ = nullptr;  // the file that the user named, if it is in our notation
  std::vector<fs::path> open_;
  std::set<fs::path> imported_;
  std::vector<const text::Source*> abnf_files_;
  bool has_plain_abnf_ = false;  // without an annex
};

}  // namespace

std::vector<std::pair<std::string, Notation>> notation_names() {
  return {{"readback", Notation::readback}, {"wirth", Notation::wirth}, {"iso", Notation::iso},
          {"w3c", Notation::w3c},           {"abnf", Notation::abnf},   {"bnf", Notation::bnf},
          {"pgen", Notation::pgen},         {"yacc", Notation::yacc}};
}

grammar::Document load(const text::Source& source, const LoadOptions& options,
                       text::Sources& sources, text::Diagnostics& diagnostics) {
  return Loader(options, sources, diagnostics).run(source);
}

}  // namespace readback::notation
