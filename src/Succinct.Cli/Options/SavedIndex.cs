namespace Succinct.Cli.Options;

/// <summary>Tells the names of saved indexes from other arguments.</summary>
internal static class SavedIndex
{
    public static bool IsNamedLikeOne(string path) => path.EndsWith(".sidx", StringComparison.OrdinalIgnoreCase);

    public static bool Is(string argument) => IsNamedLikeOne(argument) && !Directory.Exists(argument);
}
