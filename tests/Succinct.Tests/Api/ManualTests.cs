using System.Text.RegularExpressions;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

public partial class ManualTests
{
    [Fact]
    public void EveryLinkLeadsToAFileAndAHeading()
    {
        string[] pages = [.. Directory.GetFiles(Sandbox.Repository, "*.md"), .. Directory.GetFiles(Path.Combine(Sandbox.Repository, "docs"), "*.md", SearchOption.AllDirectories)];
        (string Page, Match Link)[] links = [.. pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (page, link)))];

        Assert.NotEmpty(links);
        Assert.Empty(links.Where(found => !Leads(found.Page, found.Link)).Select(found => $"{Path.GetFileName(found.Page)}: {found.Link}"));
    }

    [Fact]
    public void EveryFileThatThePageOfPapersNamesExists()
    {
        string folder = Path.Combine(Sandbox.Repository, "docs", "maintainers"), page = File.ReadAllText(Path.Combine(folder, "papers.md"));
        var paths = Definition().Matches(page).ToDictionary(found => found.Groups["name"].Value, found => found.Groups["path"].Value);
        string[] names = [.. Reference().Matches(page).Select(found => found.Groups["name"].Value).Distinct()];

        Assert.NotEmpty(names);
        Assert.Equal(paths.Keys.Order(), names.Order());
        Assert.All(names, name => Assert.True(paths[name].EndsWith($"/{name}.cs", StringComparison.Ordinal), name));
        Assert.All(paths.Values, path => Assert.True(File.Exists(Path.Combine(folder, path)), path));
    }

    private static bool Leads(string page, Match link)
    {
        (string path, string anchor) = (link.Groups["path"].Value, link.Groups["anchor"].Value);
        string target = path == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, path);
        return Path.Exists(target) && (anchor == "" || File.ReadLines(target).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor));
    }

    private static string AnchorOf(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')).ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<path>[^:#)\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^\[(?<name>\w+)\]: (?<path>\S+)", RegexOptions.Multiline)]
    private static partial Regex Definition();

    [GeneratedRegex(@"\[(?<name>\w+)\](?![(:])")]
    private static partial Regex Reference();
}
