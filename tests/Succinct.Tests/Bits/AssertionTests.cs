using Succinct.Bits;

namespace Succinct.Tests.Bits;

public class AssertionTests
{
    /// <summary>The test host turns a failed assertion into an exception, which fails the test that caused it.</summary>
    [Fact]
    public void TheLibraryChecksItsAssertionsInDebugBuildsOnly()
    {
        // The position is past the length but inside the last word, so reading it is harmless.
        using var bits = new BitVector(10);
        Exception? failure = Record.Exception(() => bits[10]);
#if DEBUG
        Assert.Equal("DebugAssertException", failure?.GetType().Name);
#else
        Assert.Null(failure);
#endif
    }
}
