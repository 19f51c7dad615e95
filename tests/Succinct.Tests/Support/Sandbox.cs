using System.Text;
using Succinct.Cli;

namespace Succinct.Tests.Support;

/// <summary>A folder of files to run the command line on. In arguments, <c>~/</c> stands for the folder.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("succinct-test");

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public string[] Entries => [.. _folder.EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    /// <summary>Set to make standard output a terminal of that many columns.</summary>
    public int? ScreenWidth { get; set; }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public Sandbox With(string name, string content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), content, Encoding.Latin1);
        return this;
    }

    public Sandbox WithFasta(string name, params IEnumerable<string> sequences) =>
        With(name, string.Concat(sequences.Select((sequence, i) => $">{Path.GetFileNameWithoutExtension(name)}_{i + 1}\n{sequence}\n")));

    public Outcome Run(string arguments, CancellationToken cancellation = default) => Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries), cancellation);

    public Outcome Run(string[] arguments, CancellationToken cancellation = default)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        string[] placed = [.. arguments.Select(argument => argument.Replace("~/", PathOf("") + Path.DirectorySeparatorChar, StringComparison.Ordinal))];
        int exitCode = CommandLine.Run(placed, new Terminal(output, error, Cancellation: cancellation) { ScreenWidth = () => ScreenWidth });
        return new Outcome(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static string FindRepository(string folder) => File.Exists(Path.Combine(folder, "Succinct.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The lines of a run that must have succeeded.</summary>
    public string[] Lines
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return Output.Split('\n')[..^1];
        }
    }

    public void AssertRefused(int exitCode, params string[] words)
    {
        Assert.Equal((exitCode, ""), (ExitCode, Output));
        string message = Error[Error.IndexOf("succinct: ", StringComparison.Ordinal)..];
        Assert.InRange(message.Count('\n'), 1, 2);
        Assert.DoesNotContain("internal error", message, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
