#include "emit/cpp.hpp"

#include <set>

#include "emit/code.hpp"
#include "emit/constants.hpp"
#include "emit/direct_parser.hpp"
#include "emit/embedded.hpp"
#include "emit/header.hpp"
#include "emit/names.hpp"

namespace readback::emit {
namespace {

/// Defines `engine`, and all that it needs.
void write_parser(Code& code, const ParserParts& parts, const RuleSet& rules,
                  const CppOptions& options) {
  write_scanner_tables(code, parts.scanner.tables());
  write_syntax(code, parts.syntax, options.name, rules.numbers_in(parts.author));
  write_step_tables(code, parts.packed);
  std::string_view driver = "LrDriver(kTables)";
  if (parts.productions != nullptr) {
    write_productions(code, *parts.productions);
    driver = "LlDriver(kTables, kProductions)";
  } else if (parts.wishes != nullptr) {
    write_wishes(code, *parts.wishes);
    driver = "GlrDriver(kTables, kWishes)";
  }
  const bool is_direct = options.direct && parts.fits_direct_code();
  if (is_direct)
    write_direct_parser(code, parts.grammar, parts.syntax, parts.scanner, parts.program);
  code.line("auto engine() {{ return Engine(kSyntax, kScanner, {}{}); }}\n", driver,
            is_direct ? ", &kDirect" : "");
}

std::string source(const std::vector<ParserParts>& parsers, const RuleSet& rules,
                   const CppOptions& options) {
  std::set<std::string_view> headers{"engine"};
  for (const ParserParts& parts : parsers) {
    if (options.direct && parts.fits_direct_code()) headers.insert("runs");
    headers.insert(parts.productions != nullptr ? "panic"
                   : parts.wishes != nullptr    ? "glr_driver"
                                                : "lr_driver");
  }
  Code code = opening(options);
  include_without_views(code, options);
  code.line("\n#include <cstdint>\n#include <string>\n");
  for (const std::string_view name : headers)
    code.line("#include \"readback/runtime/{}.hpp\"", name);
  code.line(R"(
namespace {} {{
namespace {{

using namespace ::readback::runtime::detail;
using namespace ::std::string_view_literals;
)",
            to_namespace(options.name));

  Code choice;
  for (const std::uint32_t index : indices(parsers)) {
    code.line("namespace start_{} {{\n", index);
    write_parser(code, parsers[index], rules, options);
    code.line("}}  // namespace start_{}\n", index);
    choice.line(
        "  if (rule == {}) return start_{}::engine().parse(session, text, given);",
        string_view_literal(parsers[index].syntax.symbols[parsers[index].grammar.start()].name),
        index);
  }
  code.line(
      "Result run_from(std::string_view rule, Session& session, std::string_view text, GivenTokens "
      "given) {{");
  code.append(choice);
  code.line(
      R"(  return failure(Error::Kind::usage, std::string(rule).append(" is not a start rule"));
}}

}}  // namespace

Result Parser::parse(::std::string_view text) {{ return start_0::engine().parse(session_, text, {{}}); }}

Result Parser::parse(::std::string_view text, ::std::span<const InputToken> tokens) {{
  return start_0::engine().parse(session_, text, tokens);
}}

bool Parser::validate(::std::string_view text) {{ return start_0::engine().validate(session_, text); }}

Result Parser::parse_from(::std::string_view rule, ::std::string_view text) {{
  return run_from(rule, session_, text, {{}});
}}

Result Parser::parse_from(::std::string_view rule, ::std::string_view text,
                          ::std::span<const InputToken> tokens) {{
  return run_from(rule, session_, text, tokens);
}}

::std::uint32_t Parser::token_kind(::std::string_view name) {{
  return find_token(start_0::kSyntax, name);
}}

}}  // namespace {})",
      to_namespace(options.name));
  return code.text();
}

std::string main_program(const CppOptions& options, bool reads_bytes) {
  Code code = opening(options);
  include_without_views(code, options);
  code.line(R"(#include "readback/runtime/program.hpp"

int main(int argc, char** argv) {{
  return ::readback::runtime::detail::run_program<::{}::Parser>(argc, argv{});
}})",
            to_namespace(options.name), reads_bytes ? ", /*reads_bytes=*/true" : "");
  return code.text();
}

/// Hides the macros of <windows.h> that the file or the runtime has another use for. They are put
/// back at its end. Renaming would not do, for generated names are the same on every system.
std::string shielded(std::string_view file) {
  constexpr std::string_view kLetters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";
  std::set<std::string_view> macros{"max", "min"};
  for (std::size_t at = 0; at < file.size();) {
    const std::string_view word = file.substr(at, file.find_first_not_of(kLetters, at) - at);
    if (is_windows_macro(word)) macros.insert(word);
    at += word.size() + 1;
  }
  const std::size_t heading = file.find('\n') + 1;
  Code before;
  Code after;
  for (const std::string_view macro : macros) {
    before.line("#pragma push_macro(\"{0}\")\n#undef {0}", macro);
    after.line("#pragma pop_macro(\"{}\")", macro);
  }
  return fmt::format("{}{}\n{}\n{}", file.substr(0, heading), before.text(), file.substr(heading),
                     after.text());
}

}  // namespace

bool ParserParts::fits_direct_code() const {
  return productions == nullptr && (wishes == nullptr || !wishes->may_idle) &&
         emit::fits_direct_code(syntax, scanner, program);
}

std::vector<text::OutputFile> generate_cpp(const std::vector<ParserParts>& parsers,
                                           const CppOptions& options) {
  RuleSet rules;
  for (const ParserParts& parts : parsers) rules.add(parts.author, parts.syntax);
  std::vector<text::OutputFile> files{{options.name + ".hpp", header(rules, options)},
                                      {options.name + ".cpp", source(parsers, rules, options)}};
  if (options.with_main)
    files.push_back(
        {options.name + "_main.cpp", main_program(options, parsers.front().scanner.reads_bytes)});
  for (text::OutputFile& file : files) file.content = shielded(file.content);
  if (options.standalone) {
    for (const auto& [name, content] : runtime_files()) {
      files.push_back({fmt::format("readback/runtime/{}", name), std::string(content)});
    }
  }
  return files;
}

}  // namespace readback::emit
