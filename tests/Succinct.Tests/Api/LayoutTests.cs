using System.Text.RegularExpressions;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

public partial class LayoutTests
{
    private static readonly string[] FromTheBottom = ["Basics", "Bits", "Text", "Input", "Index", "Traversal", "Mining", "Search", "Output", "Planning", "Running"];

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt()
    {
        string library = Path.Combine(Sandbox.Repository, "src", "Succinct");
        Assert.Equal(FromTheBottom.Order(), Directory.GetDirectories(library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        Assert.Empty(
            from folder in FromTheBottom.Index()
            from file in Directory.GetFiles(Path.Combine(library, folder.Item), "*.cs", SearchOption.AllDirectories)
            from use in NamespaceUse().Matches(File.ReadAllText(file))
            where Array.IndexOf(FromTheBottom, use.Groups[1].Value) > folder.Index
            select $"{Path.GetFileName(file)} uses {use.Groups[1]}");
    }

    [GeneratedRegex(@"\bSuccinct\.(\w+)")]
    private static partial Regex NamespaceUse();
}
