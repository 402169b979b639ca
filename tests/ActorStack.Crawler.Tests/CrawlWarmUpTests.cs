namespace ActorStack.Crawler.Tests;

public sealed class CrawlWarmUpTests
{
    // The command ignores its failures, so nothing else would show that it has stopped working.
    [Fact]
    public void It_runs_to_its_end() => Assert.Null(Record.Exception(CrawlWarmUp.Run));
}
