using System.Diagnostics;
using Succinct.Cli;
using Succinct.Cli.Hosting;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

/// <summary>Runs the real program from a shell, since limits and standard streams belong to a process.</summary>
public sealed class HostTests : IDisposable
{
    private readonly Sandbox _files = new Sandbox().WithFasta("a.fa", "GATTACAGG", "GATTACATT");

    public void Dispose() => _files.Dispose();

    [LinuxFact]
    public void ASharedLogKeepsEveryLineUnderALimitOnAddressSpaceAndWithAFullStandardError()
    {
        Assert.Equal(0, Shell("mkdir tmp; ulimit -v 2000000; { echo start; TMPDIR=$PWD/tmp \"$0\" common a.fa -o /dev/stdout 2>/dev/full && echo end; } >log").ExitCode);

        Assert.Equal($"start\n{_files.Run("common ~/a.fa").Output}end\n", File.ReadAllText(_files.PathOf("log")));
        Assert.Empty(Directory.GetFileSystemEntries(_files.PathOf("tmp")));
    }

    [LinuxFact]
    public void LowLimitsOnFilesAreNamed()
    {
        Shell("ulimit -n 64; \"$0\" common a.fa").AssertRefused(1, "ulimit -n");
        Shell("truncate -s 32M log; ulimit -f 20000; \"$0\" --version >>log").AssertRefused(1, "ulimit -f");
    }

    [LinuxFact]
    public void APathToAPipeOrAnOpenFileIsWrittenInPlace()
    {
        Assert.Equal(0, Shell("mkfifo pipe; ln -s pipe link").ExitCode);
        using var reader = new FileStream(_files.PathOf("pipe"), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        using var held = new FileStream(_files.With("log", "start\n").PathOf("log"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        foreach (string path in (string[])[_files.PathOf("link"), $"/dev/fd/{held.SafeFileHandle.DangerousGetHandle()}"])
        {
            using var file = new OutputFile(path);
            Assert.Null(file.Folder);
            file.Stream.Write("x"u8);
            file.Commit();
        }

        Assert.Equal('x', reader.ReadByte());
        Assert.Equal("start\nx", File.ReadAllText(_files.PathOf("log")));
    }

    [LinuxFact]
    public void LinksAreFollowedAsTheSystemFollowsThem()
    {
        Assert.Equal(0, Shell("mkdir -p deep/er; ln -s deep/er near; ln -s ../later.tsv deep/er/link; ln -s loop loop; ln a.fa other-name").ExitCode);

        Assert.Empty(_files.Run("common ~/a.fa -o ~/near/link").Lines);
        Assert.Equal(_files.Run("common ~/a.fa").Output, File.ReadAllText(_files.PathOf("deep/later.tsv")));
        _files.Run("common ~/a.fa -o ~/loop").AssertRefused(1, "loop");
        _files.Run("common ~/a.fa -o ~/other-name").AssertRefused(2, "overwrite an input");
    }

    [LinuxFact]
    public void AWriterOfAnIndexWaitsUntilTheReaderHasBeenTold()
    {
        string index = _files.With("a.sidx", "old").PathOf("a.sidx");
        using var told = new ManualResetEventSlim();
        Process writer;
        using (IndexLease.Take(index, told.Set))
        {
            writer = Process.Start("sh", ["-c", "printf new >\"$0\"", index]);
            Assert.True(told.Wait(TimeSpan.FromSeconds(30)));
            Assert.Equal(3, new FileInfo(index).Length);
            Assert.False(writer.HasExited);
        }

        using (writer)
        {
            writer.WaitForExit();
            Assert.Equal("new", File.ReadAllText(index));
        }
    }

    [LinuxFact]
    public void AnIndexThatWasCutShortIsRefusedAndOneThatWasTouchedIsNot()
    {
        Assert.Empty(_files.Run("index ~/a.fa -o ~/a.sidx").Lines);
        using var index = SequenceIndex.Open(_files.PathOf("a.sidx"));
        MiningResult result = index.Mine(Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All)));
        long count = result.WriteTo(Stream.Null);

        Shell("touch -d 2001-01-01 a.sidx");
        Assert.Equal(count, result.WriteTo(Stream.Null));
        Shell(": >a.sidx");
        Assert.Contains("overwritten while it was read", Assert.Throws<InputException>(() => result.WriteTo(Stream.Null)).Message);
    }

    [Theory]
    [InlineData("common a.fa", 64, 2)]
    [InlineData("common a.fa", 1, 0)]
    [InlineData("common --threads 1 a.fa", 64, 0)]
    [InlineData("common --threads=2", 64, 1)]
    [InlineData("common --threads", 64, 2)]
    public void TheWarmUpKeepsToTheThreads(string arguments, int cores, int expected) => Assert.Equal(expected, WarmUp.ThreadsFor(arguments.Split(' '), cores));

    private Outcome Shell(string script)
    {
        var start = new ProcessStartInfo("sh", ["-c", script, Path.Join(AppContext.BaseDirectory, "Succinct.Cli")])
        {
            WorkingDirectory = _files.PathOf(""),
            RedirectStandardError = true,
        };
        using Process shell = Process.Start(start)!;
        string error = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        return new Outcome(shell.ExitCode, "", error);
    }
}
