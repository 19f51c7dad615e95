using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Succinct.Tests.Support;

namespace Succinct.Tests.Api;

/// <summary>The examples use the console and the working folder, so nothing else may run beside them.</summary>
[CollectionDefinition(nameof(LibraryPageTests), DisableParallelization = true)]
[Collection(nameof(LibraryPageTests))]
public partial class LibraryPageTests
{
    [Theory]
    [InlineData("library.md")]
    [InlineData("maintainers/library-examples.md")]
    public void EveryExamplePrintsWhatThePageSays(string name)
    {
        string page = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", name));
        MatchCollection examples = Example().Matches(page);
        using var sandbox = new Sandbox();

        Assert.Equal(page.Split("```csharp").Length - 1, examples.Count);
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Equal(example.Groups[2].Value, Run(example.Groups[1].Value, sandbox.PathOf(""))));
    }

    [GeneratedRegex("```csharp\n([^`]*)```\n\n```text\n([^`]*)```")]
    private static partial Regex Example();

    /// <summary>Compiles a program in an assembly of its own, which sees only what is public.</summary>
    private static string Run(string program, string folder)
    {
        string[] references = [typeof(object).Assembly.Location, typeof(SequenceIndex).Assembly.Location, typeof(Console).Assembly.Location,
            Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.Runtime.dll")];
        using var image = new MemoryStream();
        var compiled = CSharpCompilation.Create("Example", [CSharpSyntaxTree.ParseText("using System; using System.IO;\n" + program)], references.Select(path => MetadataReference.CreateFromFile(path))).Emit(image);
        Assert.True(compiled.Success, string.Join('\n', compiled.Diagnostics));

        (TextWriter console, string workingFolder) = (Console.Out, Environment.CurrentDirectory);
        using var printed = new StringWriter { NewLine = "\n" };
        try
        {
            Console.SetOut(printed);
            Environment.CurrentDirectory = folder;
            System.Reflection.Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = workingFolder;
        }
    }
}
