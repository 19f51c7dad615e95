using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

public class LayoutTests
{
    private static readonly string[] FromTheBottom =
    [
        "Basics", "Bits", "Algebra", "Text", "Text.Parsing",
        "Input", "Input.Streams", "Input.Formats", "Input.Sources", "Input.Packing", "Input.Parsers", "Input.Tables", "Input.Groups", "Input.Reading",
        "Input.Scanning",
        "Genes",
        "Index", "Index.Storage", "Index.Sampled", "Index.Sampled.Construction", "Index.Parsed", "Index.Forms",
        "Traversal.Edges", "Traversal.Sets", "Traversal", "Traversal.Tree", "Traversal.Selections", "Traversal.Rows", "Traversal.Phrases",
        "Mining.Rules", "Mining", "Search", "Changes", "Markers", "Background", "Assays", "Gwas",
        "Output", "Output.Tables", "Output.Formats", "Output.Occurrences", "Output.Report",
        "Planning", "Running.Requests", "Running.Parts", "Running",
    ];

    private static readonly Lazy<Use[]> Uses = new(FindUses);

    [Fact]
    public void EveryFolderHasItsPlace() =>
        Assert.Equal(FromTheBottom.Order(), Uses.Value.Select(use => use.From).Where(folder => folder != "").Distinct().Order());

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt() => Assert.Empty(
        from use in Uses.Value
        where use.From != "" && Array.IndexOf(FromTheBottom, use.To) > Array.IndexOf(FromTheBottom, use.From)
        where !IsWithin(use, "Index.Sampled") && !IsWithin(use, "Mining") && !IsWithin(use, "Output")
        select use);

    /// <summary>A public type ranks with the highest folder that it reaches, so no cycle can pass through the top folder.</summary>
    [Fact]
    public void NoFolderReachesALaterOneThroughAPublicType() => AssertNone(
        from use in Uses.Value
        where use.From != "" && use.To == ""
        from folder in FoldersReachedFrom(use.Type)
        where Array.IndexOf(FromTheBottom, folder) > Array.IndexOf(FromTheBottom, use.From) && folder.Split('.')[0] != use.From.Split('.')[0]
        select $"{use.File} uses {use.Type}, which reaches {folder}");

    [Fact]
    public void NothingOutsideTheIndexFolderLooksIntoAForm() => Assert.Empty(
        from use in Uses.Value
        where !use.From.StartsWith("Index.", StringComparison.Ordinal)
        where use.To.StartsWith("Index.", StringComparison.Ordinal) && use.To != "Index.Forms"
        select use);

    [Fact]
    public void MiningSearchAndOutputKnowOnlyTheInterfaces() => Assert.Empty(
        from use in Uses.Value
        where use.From.Split('.')[0] is "Traversal" or "Mining" or "Search" or "Genes" or "Markers" or "Output"
        where use.To.Split('.')[0] == "Input" || use.To == "Index.Forms" || (use.Type == "PackedText" && use.From != "Traversal.Phrases")
        select use);

    [Fact]
    public void RulesKnowNoIndex() => Assert.Empty(
        from use in Uses.Value
        where use.From == "Mining.Rules"
        where use.To.Split('.')[0] is "Text" or "Index" || (use.To is "Traversal" or "Mining" && use.Type is not ("IFrequencyTest" or "Match"))
        select use);

    /// <summary>The subfolders of these are one subject with their parent, and may use each other.</summary>
    private static bool IsWithin(Use use, string folder) =>
        use.From.StartsWith(folder, StringComparison.Ordinal) && use.To.StartsWith(folder, StringComparison.Ordinal);

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    private static IEnumerable<string> FoldersReachedFrom(string publicType)
    {
        List<string> types = [publicType];
        IEnumerable<Use> UsesIn(string type) => Uses.Value.Where(use => use.From == "" && use.Owner == type);
        for (int i = 0; i < types.Count; i++)
        {
            types.AddRange([.. UsesIn(types[i]).Where(use => use.To == "").Select(use => use.Type).Except(types)]);
        }

        return types.SelectMany(UsesIn).Select(use => use.To).Where(folder => folder != "").Distinct();
    }

    /// <summary>Every mention of one of the library's types in its code. The folder of the public types is the empty string.</summary>
    private static Use[] FindUses()
    {
        string library = Path.Combine(Sandbox.Repository, "src", "Succinct");
        string FolderOf(string file) => Path.GetDirectoryName(Path.GetRelativePath(library, file))!.Replace(Path.DirectorySeparatorChar, '.');
        SyntaxTree[] trees = [.. Directory.GetFiles(library, "*.cs", SearchOption.AllDirectories)
            .Where(file => FolderOf(file).Split('.')[0] is not ("bin" or "obj"))
            .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file))];
        var compilation = CSharpCompilation.Create("Layout", trees);
        HashSet<string> declared = [.. trees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>()).Select(type => type.Identifier.Text)];
        return [.. (
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared.Contains(name.Identifier.Text)
            from type in model.LookupNamespacesAndTypes(name.SpanStart, name: name.Identifier.Text).OfType<INamedTypeSymbol>()
            where IsUsedAsType(name, model)
            let owner = name.Ancestors().OfType<BaseTypeDeclarationSyntax>().LastOrDefault()?.Identifier.Text
            let home = FolderOf(type.Locations[0].SourceTree!.FilePath)
            select new Use(FolderOf(tree.FilePath), Path.GetFileName(tree.FilePath), owner, home, type.Name)).Distinct()];
    }

    private static bool IsUsedAsType(SimpleNameSyntax name, SemanticModel model) =>
        SyntaxFacts.IsInTypeOnlyContext(name) || (name.Parent is MemberAccessExpressionSyntax access && access.Expression == name
            && model.LookupSymbols(name.SpanStart, name: name.Identifier.Text).All(symbol => symbol is INamedTypeSymbol));

    private sealed record Use(string From, string File, string? Owner, string To, string Type);
}
