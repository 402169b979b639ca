using System.Globalization;
using Akka.TestKit;

namespace ActorStack.TestKit;

/// <summary>What Akka's test kit needs of a test framework, without one.</summary>
internal sealed class ThrowingAssertions : ITestKitAssertions
{
    public void Fail(string format = "", params object[] args) =>
        throw new InvalidOperationException(args.Length == 0 ? format : string.Format(CultureInfo.InvariantCulture, format, args));

    public void AssertTrue(bool condition, string format = "", params object[] args)
    {
        if (!condition)
        {
            Fail(format, args);
        }
    }

    public void AssertFalse(bool condition, string format = "", params object[] args) => AssertTrue(!condition, format, args);

    public void AssertEqual<T>(T expected, T actual, string format = "", params object[] args) =>
        AssertEqual(expected, actual, EqualityComparer<T>.Default.Equals, format, args);

    public void AssertEqual<T>(T expected, T actual, Func<T, T, bool> comparer, string format = "", params object[] args) =>
        AssertTrue(comparer(expected, actual), "Expected {0}, but got {1}.", [expected!, actual!]);

    public Exception AssertThrows(Action action) => AssertThrows<Exception>(action);

    public TException AssertThrows<TException>(Action action)
        where TException : Exception => AssertThrowsAsync<TException>(() =>
        {
            action();
            return Task.CompletedTask;
        }).GetAwaiter().GetResult();

    public Task<Exception> AssertThrowsAsync(Func<Task> action) => AssertThrowsAsync<Exception>(action);

    public async Task<TException> AssertThrowsAsync<TException>(Func<Task> action)
        where TException : Exception
    {
        try
        {
            await action();
        }
        catch (TException expected)
        {
            return expected;
        }

        throw new InvalidOperationException($"Expected a {typeof(TException).Name}, but nothing was thrown.");
    }
}
